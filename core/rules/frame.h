/* The links of the rule machine's continuation. Only the machine's own files need this. */
#ifndef RULES_FRAME_H
#define RULES_FRAME_H

#include "rules/machine.h"

/* A frame is a judgement that waits for a premise. CALL is the first call made on the way to that
 * premise's value. COUNTS holds two numbers: its stage, and how many frames from here down wait
 * for the host. */
enum { FRAME_NODE, FRAME_CALL, FRAME_COUNTS, FRAME_ENV, FRAME_VALUES, FRAME_NEXT, FRAME_SIZE };

enum {
  STAGE_RULE,   /* a rule in text waits at instruction VALUES; its registers follow these slots */
  STAGE_HOST,   /* one of the host waits, with its σ and its note VALUES */
  STAGE_RECORD, /* record the result for closure ENV and argument VALUES */
  STAGE_REPORT, /* report the end of the evaluation numbered VALUES */
  STAGE_PROVED, /* the same, for any other judgement */
};

#define ONE_MORE_HOST (UINT64_C(1) << 32)

static inline uint32_t frame_stage(value frame) {
  return (uint32_t)value_slots(frame)[FRAME_COUNTS];
}

static inline bool frame_is(value frame, uint32_t stage) {
  return frame != VALUE_NONE && frame_stage(frame) == stage;
}

/* A last premise that is not reported takes over the frame of the judgement that it concludes. */
static inline void frame_hand_over(value frame) {
  if (frame_is(frame, STAGE_REPORT) || frame_is(frame, STAGE_PROVED)) {
    value_slots(frame)[FRAME_ENV] = VALUE_TRUE;
  }
}

/* The number of the judgement at work, if this frame reports its end; otherwise 0. */
static inline uint64_t frame_judgement(value frame) {
  bool reports = frame_is(frame, STAGE_REPORT) || frame_is(frame, STAGE_PROVED);
  return reports && value_slots(frame)[FRAME_ENV] == VALUE_NONE
             ? value_index(value_slots(frame)[FRAME_VALUES])
             : 0;
}

/* Its VALUES is `values`, its ENV is left empty, and the caller must fill `more` slots after them.
 */
static inline value *frame_push(machine *m, const ast *node, uint32_t stage, value values,
                                size_t more) {
  value made;
  object *o = heap_try_new(&m->run->heap, OBJECT_FRAME, FRAME_SIZE + more);
  value *frame = o ? o->slot : machine_new(m, OBJECT_FRAME, FRAME_SIZE + more, &values, &made);
  value below = m->next == VALUE_NONE ? 0 : value_slots(m->next)[FRAME_COUNTS];
  frame[FRAME_NODE] = value_of(node);
  frame[FRAME_CALL] = 0;
  frame[FRAME_COUNTS] = below / ONE_MORE_HOST * ONE_MORE_HOST + stage;
  frame[FRAME_ENV] = VALUE_NONE;
  frame[FRAME_VALUES] = values;
  frame[FRAME_NEXT] = m->next;
  m->next = o ? value_of(o) : made;
  return frame;
}

#endif
