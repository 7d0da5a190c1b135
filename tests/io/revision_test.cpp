#include "io/problem/load.hpp"
#include "io/problem/revision.hpp"

#include <gtest/gtest.h>

namespace tercet::io {
namespace {

/// The file once every task takes 2 s on "a", and the link from "b" to "a" has this bandwidth.
std::string after_measuring(const std::string& text, double back = 5,
                            const std::string& path = "measured.yaml") {
  const Problem before = parse_unmeasured(text, "", {});
  Problem after = before;
  for (Task& task : after.tasks) {
    task.time = std::map<std::string, double>{{"a", 2}};
  }
  for (Link& link : after.links) {
    link.bandwidth = link.from == "b" && link.to == "a" ? back : 5;
  }
  return revised_text(text, before, after, path).value_or("nothing");
}

std::string with_tasks(const std::string& tasks) { return "devices: [{id: a}]\ntasks:" + tasks; }

TEST(Revision, RewritesOnlyTheFigures) {
  const std::string rest = "overrun: 0, memory: 1 GiB, output: 0";
  EXPECT_EQ(after_measuring(with_tasks(" [{id: é, time: 1, " + rest + "}] # ü\n")),
            with_tasks(" [{id: é, time: {a: 2 s}, " + rest + "}] # ü\n"));
  EXPECT_EQ(after_measuring(with_tasks(" [{id: t, " + rest + ", command: [x],}]")),
            with_tasks(" [{id: t, " + rest + ", command: [x], time: {a: 2 s},}]"));

  const std::string block = "\n  - overrun: 0\n    memory: 0\n    output: 0\n    id: t\n";
  EXPECT_EQ(after_measuring(with_tasks(block + "    time:\n      a: 1 # Why.\n# End.\n")),
            with_tasks(block + "    time:\n      a: 2 s # Why.\n# End.\n"));
  const std::string script = "    command:\n    - sh\n    - |\n      x\n";
  EXPECT_EQ(after_measuring(with_tasks(block + script + "\nname: n\n")),
            with_tasks(block + script + "    time: {a: 2 s}\n\nname: n\n"));
}

TEST(Revision, FollowsAnchorsOrGivesUp) {
  const std::string merged =
      after_measuring(with_tasks("\n- &t {id: t, command: [x]}\n- {<<: *t, id: u}\n"));
  EXPECT_NE(merged.find("{<<: *t, id: u, time: {a: 2 s}"), std::string::npos);
  EXPECT_EQ(after_measuring(with_tasks(" [{id: t, time: &t 1}]\ndeadline: *t")), "nothing");
  EXPECT_EQ(after_measuring(with_tasks(" [{id: t, time: 1}]"), 5, "measured.json"), "nothing");
}

TEST(Revision, SplitsAnEntryWhoseLinksDiffer) {
  const std::string text = "devices: [{id: a}, {id: b}, {id: c}]\ntasks: [{id: t, time: 1}]\n"
                           "links:\n- {among: [a, b, c], bandwidth: 1, medium: m} # Air.\n";
  const auto count = [](const std::string& whole, const std::string& part) {
    int found = 0;
    for (auto at = whole.find(part); at != std::string::npos; at = whole.find(part, at + 1)) {
      ++found;
    }
    return found;
  };
  EXPECT_EQ(count(after_measuring(text), "- {among: [a, b, c], bandwidth: "), 1);
  const std::string split = after_measuring(text, 7);
  EXPECT_EQ(count(split, "\n- {between: "), 2);
  EXPECT_EQ(count(split, "\n- {from: "), 2);
  EXPECT_EQ(count(split, "medium: m}"), 4);
}

} // namespace
} // namespace tercet::io
