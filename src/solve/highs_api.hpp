#pragma once

#include <interfaces/highs_c_api.h>

#include <memory>
#include <string>

// HiGHS is loaded on first use: linking it would double the time of a small run. Only its C API is
// used, since a prebuilt library may have another C++ ABI than ours.

namespace tercet::highs {

/// Throws InputError if the library, or the function, is missing.
void* find_function(const std::string& name);

// NOLINTBEGIN(cppcoreguidelines-macro-usage, bugprone-macro-parentheses): it pastes names.
#define TERCET_HIGHS_FUNCTION(name)                                                                \
  decltype(Highs_##name)* name =                                                                   \
      reinterpret_cast<decltype(Highs_##name)*>(find_function("Highs_" #name))
// NOLINTEND(cppcoreguidelines-macro-usage, bugprone-macro-parentheses)

struct Api {
  TERCET_HIGHS_FUNCTION(addRows);
  TERCET_HIGHS_FUNCTION(changeColBounds);
  TERCET_HIGHS_FUNCTION(changeColsCostByRange);
  TERCET_HIGHS_FUNCTION(create);
  TERCET_HIGHS_FUNCTION(destroy);
  TERCET_HIGHS_FUNCTION(getCallbackDataOutItem);
  TERCET_HIGHS_FUNCTION(getDoubleInfoValue);
  TERCET_HIGHS_FUNCTION(getIntInfoValue);
  TERCET_HIGHS_FUNCTION(getModelStatus);
  TERCET_HIGHS_FUNCTION(getRunTime);
  TERCET_HIGHS_FUNCTION(getSolution);
  TERCET_HIGHS_FUNCTION(passLp);
  TERCET_HIGHS_FUNCTION(passMip);
  TERCET_HIGHS_FUNCTION(resetGlobalScheduler);
  TERCET_HIGHS_FUNCTION(run);
  TERCET_HIGHS_FUNCTION(setBoolOptionValue);
  TERCET_HIGHS_FUNCTION(setCallback);
  TERCET_HIGHS_FUNCTION(setDoubleOptionValue);
  TERCET_HIGHS_FUNCTION(setIntOptionValue);
  TERCET_HIGHS_FUNCTION(setStringOptionValue);
  TERCET_HIGHS_FUNCTION(startCallback);
};

/// Loads the library, or throws InputError. That is unsafe after a fork.
const Api& api();
/// Loads it if it can.
bool is_there();

/// A solver that prints nothing.
class Instance {
public:
  Instance() : handle_(api().create(), api().destroy) {
    api().setBoolOptionValue(get(), "output_flag", 0);
  }
  [[nodiscard]] void* get() const { return handle_.get(); }

private:
  std::unique_ptr<void, void (*)(void*)> handle_;
};

} // namespace tercet::highs
