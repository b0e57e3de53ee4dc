// Values on their way to and from Python.
#pragma once

#include <nanobind/nanobind.h>

#include "characters.hpp"

namespace vaux {

namespace nb = nanobind;

inline nb::object checked(PyObject* made) {
  if (!made) throw nb::python_error();
  return nb::steal(made);
}

inline nb::object to_python(View text) {
  return checked(
      PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "surrogatepass"));
}

inline nb::object to_bytes(View bytes) {
  return checked(PyBytes_FromStringAndSize(bytes.data(), static_cast<Py_ssize_t>(bytes.size())));
}

inline nb::object to_python(int64_t number) { return checked(PyLong_FromLongLong(number)); }
inline nb::object or_none(View text) { return text.empty() ? nb::none() : to_python(text); }

// nanobind's own tuples end the process when memory runs out.
template <class... Items> nb::object tuple_of(const Items&... items) {
  return checked(PyTuple_Pack(sizeof...(items), items.ptr()...));
}

template <class Items, class Convert> nb::object tuple_from(const Items& items, Convert convert) {
  nb::object tuple = checked(PyTuple_New(static_cast<Py_ssize_t>(items.size())));
  Py_ssize_t at = 0;
  for (const auto& element : items)
    PyTuple_SetItem(tuple.ptr(), at++, nb::object(convert(element)).release().ptr());
  return tuple;
}

inline View view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

inline std::string text_of(nb::handle text) {
  return std::string(view_of(nb::borrow<nb::bytes>(
      checked(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "surrogatepass")))));
}

// A string's own copy, which stays as it is while other threads run.
class CodePoints {
public:
  explicit CodePoints(nb::handle text) {
    Py_ssize_t size = PyUnicode_GetLength(text.ptr());
    if (size < 0) throw nb::python_error();
    if (size > INT32_MAX / 4) throw std::bad_alloc();
    size_ = static_cast<int>(size);
    codes_.reset(new char32_t[size + 1]);
    if (!PyUnicode_AsUCS4(text.ptr(), reinterpret_cast<Py_UCS4*>(codes_.get()), size + 1, 1))
      throw nb::python_error();
  }

  char32_t* data() { return codes_.get(); }
  int size() const { return size_; }
  Codes view() const { return {codes_.get(), static_cast<size_t>(size_)}; }

private:
  std::unique_ptr<char32_t[]> codes_;
  int size_;
};

} // namespace vaux
