cimport cython
from libc.stdint cimport int32_t, int64_t

from unclash cimport _native as native
from unclash._engines.engine cimport Engine
from unclash._trees.search_tree cimport SearchTree

ctypedef int32_t Handle


cdef class OrderedEngine(Engine):
    cdef readonly SearchTree order

    cpdef int64_t start_of(self, Handle handle) except? -1
    cpdef int64_t end_of(self, Handle handle) except? -1
    cpdef Handle first_from(self, int64_t time) except -1
    cpdef Handle following(self, Handle handle) except -1
    cpdef Handle nested_with(self, int64_t start, int64_t end, Handle ignored) except -1

    cdef int _reserve(self, Handle handle) except -1

    @cython.locals(greatest=Handle, at=Py_ssize_t)
    cdef int _reserve_all(self, int32_t[::1] handles) except -1
