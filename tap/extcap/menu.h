// What Wireshark asks an extcap before it captures: its interfaces, link type and options.
#ifndef OTSCOPE_EXTCAP_MENU_H
#define OTSCOPE_EXTCAP_MENU_H

// Every other interface is this prefix and the name of a port in /dev.
#define INTERFACE_PREFIX "otscope-"
#define INTERFACE_ANY_PORT INTERFACE_PREFIX "serial"
#define INTERFACE_DEMO INTERFACE_PREFIX "demo"

#define NO_PORT "none" // as the second one

void menu_print_interfaces(void);
void menu_print_link_type(void);
void menu_print_options(const char *interface);

#endif
