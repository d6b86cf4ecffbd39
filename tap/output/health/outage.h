// Follows the attempts that got no answer from a display: all in a row, or many of them.
#ifndef OTSCOPE_OUTPUT_HEALTH_OUTAGE_H
#define OTSCOPE_OUTPUT_HEALTH_OUTAGE_H

#include "output/health/incident.h"

typedef struct {
    record_time when;
    failure_cause cause;
    uint64_t link;    // its number
    bool is_off;      // as far as the traffic shows
    bool about_power; // which is all that some displays answer in standby
} failed_attempt;

// All zero is "nothing has failed".
typedef struct {
    spell run; // since the last answer
    uint64_t causes[FAILURE_CAUSES];
    uint64_t vital_failures; // of connections and of commands about power
    uint64_t first_link;
    uint64_t wakes_before; // the site's
    record_time others_back;
    bool began_off;
    bool from_start;
    bool dark_when_off; // it has been out of reach in standby before
    spell losses;
} outage_watch;

void outage_fail(outage_watch *self, const incident_log *log, const site_facts *place,
                 const failed_attempt *what);
// The last failure was only a late answer.
void outage_take_back(outage_watch *self);
// Ends the run. `link` is the number of the link on which an answer came, or UINT64_MAX. Returns
// whether it was a standby.
bool outage_end(outage_watch *self, incident_log *log, const site_facts *place, uint64_t link);
// Counts an answer against the losses, while those are open.
void outage_count_answer(outage_watch *self, incident_log *log, const site_facts *place);
// The controller has sent Set power.
void outage_switch(outage_watch *self, incident_log *log, const site_facts *place, bool off);

// Adds the incidents that have not ended, at most two, and returns their number.
size_t outage_ongoing(const outage_watch *self, const incident_log *log, incident *list);

#endif
