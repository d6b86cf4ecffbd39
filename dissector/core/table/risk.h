// What a command can do to a display that may be of several families.
//
// A code is judged whatever data follows it: 35 is a Get on an iiyama and a Set on a Planar RA, and
// no manual says what a display does with a Set that lacks its data.
#ifndef OTSC_CORE_TABLE_RISK_H
#define OTSC_CORE_TABLE_RISK_H

#include "core/table/catalog.h"

// The worst that the code does in any of these dialects.
otsc_risk otsc_code_risk(const otsc_catalog *catalog, otsc_dialect_set dialects, uint8_t code);

// Whether the command changes nothing in any of the families that the display could still be, and
// is a Get in at least one. While nothing is known of a display, `possible` is `catalog->all`.
bool otsc_is_harmless(const otsc_catalog *catalog, otsc_dialect_set possible,
                      const otsc_frame *command);

// The risk of a row of a user's file, which may add to what the built-in dialects say and not take
// from it. A row that one of them has too, by name, op and code, has at least that row's risk; any
// other has the worst of its code among them. Neither has less than in the dialect that it extends.
otsc_risk otsc_least_risk(const otsc_catalog *catalog, const otsc_command *row);

#endif
