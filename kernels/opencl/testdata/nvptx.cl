// The OpenCL built-ins that the kernels use, for clang's NVPTX target, which comes without a library. With them
// ptxas can assemble a program. The kernels have one dimension, so that argument is ignored.

#define BUILT_IN __attribute__((always_inline, overloadable))
#define SPECIAL_REGISTER(name) ((uint)__nvvm_read_ptx_sreg_##name##_x())

BUILT_IN size_t get_local_id(uint dimension) { return SPECIAL_REGISTER(tid); }
BUILT_IN size_t get_local_size(uint dimension) { return SPECIAL_REGISTER(ntid); }
BUILT_IN size_t get_group_id(uint dimension) { return SPECIAL_REGISTER(ctaid); }
BUILT_IN size_t get_global_id(uint dimension) { return get_group_id(0) * get_local_size(0) + get_local_id(0); }

BUILT_IN void barrier(cl_mem_fence_flags flags) { __nvvm_bar_sync(0); }

#define ORDER(Type)                                                                 \
    BUILT_IN Type min(Type x, Type y) { return __builtin_elementwise_min(x, y); }   \
    BUILT_IN Type max(Type x, Type y) { return __builtin_elementwise_max(x, y); }
ORDER(int)
ORDER(uint)
ORDER(ulong)

BUILT_IN uint add_sat(uint x, uint y) { return x + min(y, ~x); }
BUILT_IN uint sub_sat(uint x, uint y) { return x - min(x, y); }
BUILT_IN uint popcount(uint bits) { return __builtin_popcount(bits); }
BUILT_IN uint clz(uint bits) { return bits == 0 ? 32 : __builtin_clz(bits); }
BUILT_IN uint mul_hi(uint x, uint y) { return (ulong)x * y >> 32; }
BUILT_IN uint rotate(uint bits, uint n) { return __builtin_rotateleft32(bits, n); }

#define ATOMIC(name, intrinsic) \
    BUILT_IN uint name(volatile __local uint *p, uint x) { return intrinsic(p, x); }
ATOMIC(atomic_add, __sync_fetch_and_add)
ATOMIC(atomic_or, __sync_fetch_and_or)
BUILT_IN uint atomic_inc(volatile __local uint *p) { return atomic_add(p, 1u); }
