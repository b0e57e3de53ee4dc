// Sinks for `Writer` that make Python's objects: a group's dictionary, or a list for each column.
#pragma once

#include "groups.hpp"
#include "keys.hpp"
#include "python.hpp"

namespace vaux {

inline nb::object to_python(const Record& record, ValueId id) {
  return id == NO || id == YES ? nb::bool_(id == YES) : or_none(record.values[id]);
}

// The values of some features, in their order.
inline nb::object to_python(const Record& record, const std::vector<Feature>& features,
                            const Features& shown) {
  return tuple_from(features, [&](const Feature& feature) {
    const bool is_lemma = feature.id == record.modal && !shown.modal.empty();
    return is_lemma ? to_python(shown.modal) : to_python(record, shown.values[feature.id]);
  });
}

inline nb::object slice_of(nb::handle text, Extent extent) {
  return checked(PyUnicode_Substring(text.ptr(), extent.start, extent.end));
}

struct BoundKeys : Keys { // with the objects that all rows share
  nb::object image;
  VectorBy<KeyId, nb::object> name_objects;
  VectorBy<ValueId, nb::object> value_objects;
  VectorBy<UnitId, nb::object> graph_objects; // if they are among the columns
  nb::object blank_group, blank_verb;         // with all their keys, so that a copy need not grow
};

// The last few objects that were made. A word's text and offsets come several times in its group.
class Recent {
public:
  template <class Make> nb::handle get(uint64_t key, Make make) {
    for (const auto& [known, made] : items_)
      if (made && known == key) return made;
    return (items_[count_++ % items_.size()] = {key, make()}).second;
  }

private:
  std::array<std::pair<uint64_t, nb::object>, 6> items_;
  size_t count_ = 0;
};

class ObjectSink {
public:
  ObjectSink(const BoundKeys& keys, nb::handle source) : keys_(keys), source_(source) {}

  template <class Write> nb::object group(Write write) { return like(keys_.blank_group, write); }

  std::string source(Extent extent) const { return text_of(slice_of(source_, extent)); }
  void key(const JsonKey& name) { key_ = keys_.name_objects[name.id]; }

  template <class Write> void object(Write write) { put(filled(checked(PyDict_New()), write)); }
  template <class Write> void verb(Write write) { put(like(keys_.blank_verb, write)); }
  template <class Items, class Write> void list(const Items& items, Write write) {
    put(filled(checked(PyList_New(0)), [&] {
      for (const auto& element : items) write(element);
    }));
  }
  template <class Write> void shared(FeaturesId, KeyId, Write write) { write(); }

  void value(ValueId id) { put(keys_.value_objects[id]); }
  void graph(UnitId unit, View) { put(keys_.graph_objects[unit]); }
  void number(int64_t value) {
    put(numbers_.get(value, [&] { return to_python(value); }));
  }
  void slice(Extent extent) {
    put(slices_.get(pair_of(extent.start, extent.end), [&] { return slice_of(source_, extent); }));
  }
  void text(View value) { put(to_python(value)); }

protected:
  nb::handle container_; // a dictionary if there is a key, and else a list

private:
  template <class Write> nb::object like(nb::handle blank, Write write) {
    return filled(checked(PyDict_Copy(blank.ptr())), write);
  }

  template <class Write> nb::object filled(nb::object inner, Write write) {
    const nb::handle outer = std::exchange(container_, inner), key = std::exchange(key_, {});
    write();
    container_ = outer;
    key_ = key;
    return inner;
  }

  void put(nb::handle value) {
    if (key_ ? PyDict_SetItem(container_.ptr(), key_.ptr(), value.ptr())
             : PyList_Append(container_.ptr(), value.ptr()))
      throw nb::python_error();
  }

  const BoundKeys& keys_;
  nb::handle source_, key_;
  Recent numbers_, slices_;
};

class ColumnSink : public ObjectSink { // for the columns that have no parts
public:
  VectorBy<KeyId, nb::object> columns;

  ColumnSink(const BoundKeys& keys, nb::handle source) : ObjectSink(keys, source) {
    for (const auto& column : keys.of_group)
      for (size_t count = std::max<size_t>(column.features.size(), 1); count--;)
        columns.push_back(checked(PyList_New(0)));
  }

  void key(const JsonKey& name) {
    if (!columns.has(name.id)) throw std::invalid_argument("a cell cannot be a list");
    container_ = columns[name.id];
  }
};

} // namespace vaux
