cimport cython
from libc.stdint cimport int64_t

from unclash._desk cimport records
from unclash._desk.records cimport Entry, Journal, Record
from unclash._desk.resource cimport Resource
from unclash._weights.tally cimport Tally


@cython.final
cdef class Ledger:
    cdef readonly object settings
    cdef readonly dict entries, resources
    cdef readonly set past_midnight
    cdef public Py_ssize_t count
    cdef public int64_t next_age
    cdef public Journal journal
    cdef public object loaded_notes
    cdef Tally _total
    cdef list _unsummed

    cpdef object kind(self)

    @cython.locals(entry=Entry)
    cpdef Record record(self, object identity)

    @cython.locals(entry=Entry)
    cpdef bint is_selected(self, object identity) except -1

    cpdef object note_of(self, Entry entry)

    @cython.locals(resource=Resource)
    cpdef object total(self)

    @cython.locals(resource=Resource)
    cpdef Resource built(self, object name)

    @cython.locals(resource=Resource)
    cpdef Resource opened(self, object name)

    cpdef bint needs_journal(self, bint pinned, object weight_kind) except -1

    @cython.locals(resource=Resource, old=Entry, stays=bint, age=int64_t)
    cpdef int put(self, object key, object start, object end, object weight, bint pinned, object name, object locked_to, object note, object weight_kind) except -1

    @cython.locals(resource=Resource)
    cpdef int remove(self, object identity) except -1

    cdef object _weight_kind_after(self, object given)
    cdef int _take_out(self, Resource resource, object identity) except -1

    @cython.locals(flips=list)
    cdef int _finish(self, Resource resource, object identity) except -1

    cdef int _expect(self, Resource resource, object identity) except -1

    @cython.locals(journal=Journal, record=Record)
    cpdef Record remember(self, object identity)

    @cython.locals(count=Py_ssize_t, exponent=Py_ssize_t, flips=list)
    cpdef list settle(self, Resource resource)

    @cython.locals(record=Record)
    cdef int _remember_flipped(self, list flips) except -1

    @cython.locals(moves=dict, record=Record)
    cpdef int seat(self, Resource resource) except -1

    cpdef int sum_in(self, Resource resource, Tally tally) except -1
