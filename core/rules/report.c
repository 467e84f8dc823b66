/* What a derivation is told. */
#include "rules/machine.h"

const char *rules_name_text(rules_name rule) {
#define RULES_NAME_TEXT(rule, name) name,
  static const char *const names[] = {RULES_NAMES(RULES_NAME_TEXT)};
  return names[rule];
}

void machine_tell(machine *m, const rules_event *event) {
  if (!m->options.observe(m->run, event)) m->reporting = false;
}

uint64_t machine_number(machine *m) {
  if (m->reporting) return ++m->judgements;
  if (m->cut_untold) machine_tell(m, &(rules_event){.kind = RULES_CUT});
  m->cut_untold = false;
  return 0;
}

void machine_report_end(machine *m, uint64_t id, value v) {
  machine_tell(m, &(rules_event){RULES_END, id, .values = &v, .count = 1});
  m->cut_untold = !m->reporting;
}
