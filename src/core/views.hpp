// A `VerbGroup` for each row of a result's columns.
//
// None can be part of a cycle, so they are hidden from the collector, which would otherwise spend
// more time on them than building takes.
#pragma once

#include "python.hpp"

namespace vaux {

// Instances of `kind`, with the columns' values in the slots of these names. A column that is no
// tuple has one value for all. The last slot gets the row's number.
inline nb::object views(nb::type_object kind, const nb::tuple& names, const nb::tuple& columns) {
  if (names.size() != columns.size() + 1) throw std::invalid_argument("expected one more name");
  const Py_ssize_t count = PyTuple_Size(nb::object(columns[0]).ptr());
  if (count < 0) throw nb::python_error();
  nb::object made = checked(PyList_New(0));
  for (Py_ssize_t row = 0; row < count; row++) {
    nb::object view = checked(PyType_GenericAlloc(reinterpret_cast<PyTypeObject*>(kind.ptr()), 0));
    nb::object number = to_python(int64_t{row});
    for (Py_ssize_t at = 0, last = static_cast<Py_ssize_t>(columns.size()); at <= last; at++) {
      PyObject* value = at < last ? PyTuple_GetItem(columns.ptr(), at) : number.ptr();
      if (PyTuple_CheckExact(value)) value = PyTuple_GetItem(value, row);
      if (!value || PyObject_GenericSetAttr(view.ptr(), PyTuple_GetItem(names.ptr(), at), value))
        throw nb::python_error();
    }
    if (PyObject_GC_IsTracked(view.ptr())) PyObject_GC_UnTrack(view.ptr());
    if (PyList_Append(made.ptr(), view.ptr())) throw nb::python_error();
  }
  return made;
}

} // namespace vaux
