//! An example plug-in: run-length coding, as pairs of a count and a byte.
//! The declarations follow codecs/plugin/gompbench.h.
use std::ffi::c_void;
use std::{ptr, slice};

/// `gompbench_info` of the header. Its strings must end with a NUL byte.
#[repr(C)]
pub struct Info {
    abi: u32,
    max_block: u32,
    slack: u32,
    param_count: u32,
    params: *const c_void,
    name: *const u8,
    summary: *const u8,
    version: *const u8,
}

#[no_mangle]
pub extern "C" fn gompbench_describe() -> &'static Info {
    const INFO: Info = Info {
        abi: 1,
        max_block: 0,
        slack: 0,
        param_count: 0,
        params: ptr::null(),
        name: "rle-rust\0".as_ptr(),
        summary: "run-length coding\0".as_ptr(),
        version: "1.0\0".as_ptr(),
    };
    &INFO
}

/// This codec has no state, but a context must not be null.
#[no_mangle]
pub extern "C" fn gompbench_open(_values: *const i32) -> *mut u8 {
    ptr::NonNull::dangling().as_ptr()
}

#[no_mangle]
pub extern "C" fn gompbench_close(_context: *mut u8) {}

#[no_mangle]
pub extern "C" fn gompbench_bound(_context: *mut u8, size: usize) -> usize {
    2 * size
}

#[no_mangle]
pub unsafe extern "C" fn gompbench_compress(
    _context: *mut u8,
    dst: *mut u8,
    dst_size: usize,
    src: *const u8,
    src_size: usize,
) -> isize {
    let (dst, mut rest) = (slice::from_raw_parts_mut(dst, dst_size), slice::from_raw_parts(src, src_size));
    let mut out: usize = 0;
    while let Some(&byte) = rest.first() {
        let run: usize = rest.iter().take(255).take_while(|&&b| b == byte).count();
        dst[out..out + 2].copy_from_slice(&[run as u8, byte]);
        out += 2;
        rest = &rest[run..];
    }
    out as isize
}

#[no_mangle]
pub unsafe extern "C" fn gompbench_decompress(
    _context: *mut u8,
    dst: *mut u8,
    dst_size: usize,
    src: *const u8,
    src_size: usize,
) -> isize {
    let dst: &mut [u8] = slice::from_raw_parts_mut(dst, dst_size);
    let mut out: usize = 0;
    for pair in slice::from_raw_parts(src, src_size).chunks_exact(2) {
        match dst.get_mut(out..out + pair[0] as usize) {
            Some(run) => run.fill(pair[1]),
            None => return -1,
        }
        out += pair[0] as usize;
    }
    out as isize
}
