from libc.stdint cimport int32_t, int64_t, uint64_t

cdef extern from *:
    """
    #define unclash_bit(position) ((uint64_t)1 << (position))
    #define unclash_bits_below(position) (unclash_bit(position) - 1)
    #ifdef _MSC_VER
    #include <intrin.h>
    #define unclash_popcount(mask) ((int)__popcnt64(mask))
    static int unclash_lowest_bit(uint64_t m) { unsigned long p; _BitScanForward64(&p, m); return p; }
    static int unclash_highest_bit(uint64_t m) { unsigned long p; _BitScanReverse64(&p, m); return p; }
    #define unclash_prefetch(array, index) ((void)0)
    #else
    #define unclash_popcount(mask) __builtin_popcountll(mask)
    #define unclash_lowest_bit(mask) __builtin_ctzll(mask)
    #define unclash_highest_bit(mask) (63 - __builtin_clzll(mask))
    #define unclash_prefetch(array, index) __builtin_prefetch((array).data + (index) * (array).strides[0])
    #endif
    """
    const int32_t NIL "0"
    const int64_t EARLIEST "INT64_MIN"
    const int64_t LATEST "INT64_MAX"

    unsigned long thread_id "PyThread_get_thread_ident"() noexcept
    int popcount "unclash_popcount"(uint64_t mask) noexcept
    int lowest_bit "unclash_lowest_bit"(uint64_t mask) noexcept
    int highest_bit "unclash_highest_bit"(uint64_t mask) noexcept
    uint64_t bit "unclash_bit"(int position) noexcept
    uint64_t bits_below "unclash_bits_below"(int position) noexcept
    void prefetch "unclash_prefetch"(int64_t[::1] array, Py_ssize_t index) noexcept
