#include "solve/highs_api.hpp"

#include <tercet/error.hpp>

#include <dlfcn.h>

namespace tercet::highs {

void* find_function(const std::string& name) {
  static void* const library = [] {
    void* const opened = dlopen("libhighs.so", RTLD_NOW | RTLD_LOCAL);
    if (opened == nullptr) {
      throw InputError(std::string("milp needs HiGHS: ") + dlerror() + "; use the exact method");
    }
    return opened;
  }();
  void* const address = dlsym(library, name.c_str());
  if (address == nullptr) {
    throw InputError("milp needs a later HiGHS, which has " + name + "; use the exact method");
  }
  return address;
}

const Api& api() {
  static const Api functions;
  return functions;
}

bool is_there() {
  try {
    api();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

} // namespace tercet::highs
