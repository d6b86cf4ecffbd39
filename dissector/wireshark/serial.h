// The ways in without TCP: recordings and other exported PDUs, the USER link types, and RTAC.
#ifndef OTSC_WIRESHARK_SERIAL_H
#define OTSC_WIRESHARK_SERIAL_H

void serial_register(void);
void serial_handoff(void);
// The capture file is being closed.
void serial_end(void);

#endif
