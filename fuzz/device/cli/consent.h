// Tells the user what is about to be sent to real equipment, and asks.
#ifndef OTSCOPE_DEVICE_CLI_CONSENT_H
#define OTSCOPE_DEVICE_CLI_CONSENT_H

#include "device/run/tester.h"

// `doing` completes "It will ...", or is NULL.
void show_intent(const char *name, const tester_settings *settings, const char *doing, bool dry);

// Only "yes" or "y", typed on a terminal, agrees. Otherwise it complains.
bool ask_consent(const char *name);

#endif
