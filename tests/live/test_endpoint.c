// The names of endpoints.
#include "platform/serial.h"
#include "port/endpoint.h"
#include "support/unit.h"

#include <string.h>

TEST(every_form_is_read) {
    static const struct {
        const char *text;
        const char *place;
        endpoint_kind kind;
        uint16_t port;
    } rows[] = {
        {"192.0.2.7", "192.0.2.7", ENDPOINT_TCP, 5000},
        {"lobby.example:4999", "lobby.example", ENDPOINT_TCP, 4999},
        {"2001:db8::7", "2001:db8::7", ENDPOINT_TCP, 5000},
        {"[2001:db8::7]", "2001:db8::7", ENDPOINT_TCP, 5000},
        {"[::1]:65535", "::1", ENDPOINT_TCP, 65535},
        {"listen:5001", "127.0.0.1", ENDPOINT_LISTEN, 5001},
        {"listen:0", "127.0.0.1", ENDPOINT_LISTEN, 0},
        {"listen:0.0.0.0:80", "0.0.0.0", ENDPOINT_LISTEN, 80},
        {"listen:[::1]:7", "::1", ENDPOINT_LISTEN, 7},
        {"listen:192.0.2.1", "192.0.2.1", ENDPOINT_LISTEN, 5000},
        {"pty:/tmp/a:b", "/tmp/a:b", ENDPOINT_PTY, 5000},
        {"./display", "./display", ENDPOINT_SERIAL, 5000},
        {"/dev/serial/by-path/usb-0:1:1.0", "/dev/serial/by-path/usb-0:1:1.0", ENDPOINT_SERIAL,
         5000},
    };
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        endpoint read;
        port_error error;
        assert_true(endpoint_parse(rows[i].text, &read, &error));
        assert_string_equal(read.place, rows[i].place);
        assert_int_equal(read.kind, rows[i].kind);
        assert_int_equal(read.port, rows[i].port);
    }
}

TEST(a_mistake_is_named) {
    static const char *const rows[][2] = {
        {"", "characters"},        {"5000", "listen:5000"},
        {"host:", "port number"},  {"host:0", "port number"},
        {"host:65536", "65535"},   {"host:50x", "port number"},
        {"listen:70000", "65535"}, {"listen:99999999999999999999999", "65535"},
        {":5000", "missing"},      {"[::1", "[ADDRESS]:PORT"},
        {"pty:", "path"},          {"tcp://host:5000", "HOST[:PORT]"},
        {"a:\x1b[2J", "a:?[2J"},
    };
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        endpoint read;
        port_error error;
        assert_false(endpoint_parse(rows[i][0], &read, &error));
        assert_non_null(strstr(error.text, rows[i][1]));
    }
}

TEST(a_port_is_named_as_the_system_names_it) {
    endpoint read;
    port_error error;
    assert_true(endpoint_parse(SERIAL_EXAMPLE, &read, &error) && read.kind == ENDPOINT_SERIAL);
    if (strcmp(SERIAL_FOLDER, "/dev/") == 0) {
        assert_false(endpoint_parse("COM3", &read, &error));
        assert_non_null(strstr(error.text, "/dev/ttyUSB0"));
        assert_false(endpoint_parse("ttyUSB1", &read, &error));
        assert_non_null(strstr(error.text, "/dev/ttyUSB1"));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_is_read),
        cmocka_unit_test(a_mistake_is_named),
        cmocka_unit_test(a_port_is_named_as_the_system_names_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
