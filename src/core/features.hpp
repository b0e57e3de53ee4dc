// The distinct sets of features that groups and verbs have had. Few differ, so each is kept once.
#pragma once

#include "record.hpp"

namespace vaux {

using FeaturesId = Index<struct FeaturesKind>; // counted from 1 in a session

struct Features {
  Values values;
  View modal; // the lemma of a word with that role, which stands for the feature's value
  FeaturesId id;

  View text(const Record& record, FeatureId feature) const {
    return feature == record.modal && !modal.empty() ? modal : View(record.values[values[feature]]);
  }
};

class FeatureSets {
public:
  explicit FeatureSets(const Record& record) : count_(record.features.size()) {}

  // Both the result and `modal` live as long as the session's words.
  const Features* kept(const Values& values, View modal = {}) {
    key_.clear();
    key_ += bytes_in(values.data(), count_);
    key_ += modal;
    Features& known = sets_[key_.view()];
    if (known.id == FeaturesId())
      known = {.values = values, .modal = modal, .id = FeaturesId(sets_.size())};
    return &known;
  }

  size_t bytes() const { return sets_.bytes(); }

private:
  size_t count_;
  Buffer key_;
  ByText<Features> sets_;
};

} // namespace vaux
