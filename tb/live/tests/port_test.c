#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "live/port.h"
#include "tests/unit.h"

enum {
    NOBODY = 65534
};

static void lock_and_die(const SerialPort *port) {
    const int client = open(port->path, O_RDWR | O_NOCTTY);
    assert_int_equal(ioctl(client, TIOCEXCL), 0);
    assert_int_equal(write(client, "A", 1), 1);
    close(client);
}

static void serve_a_client_after_a_locking_one(void) {
    Error error;
    SerialPort port;
    assert_true(port_open(&port, &error));
    lock_and_die(&port);
    port_tend(&port);
    uint8_t byte = 0;
    while (!port_read(&port, &byte) && errno == EAGAIN) {
    }
    assert_int_equal(byte, 'A');
    port_tend(&port);

    const int client = open(port.path, O_RDWR | O_NOCTTY);
    int is_locked = 1;
    assert_int_equal(ioctl(client, TIOCGEXCL, &is_locked), 0);
    assert_false(is_locked);
    port_write(&port, 'B');
    assert_int_equal(read(client, &byte, 1), 1);
    assert_int_equal(byte, 'B');
    close(client);
    port_close(&port);
}

TEST(a_lock_dies_with_its_client) {
    serve_a_client_after_a_locking_one();
}

// Root may open a locked port, so root tries it as another user too.
TEST(it_does_so_without_privileges) {
    const uid_t user = geteuid();
    assert_int_equal(seteuid(user ? user : NOBODY), 0);
    serve_a_client_after_a_locking_one();
    assert_int_equal(seteuid(user), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_lock_dies_with_its_client),
                                       cmocka_unit_test(it_does_so_without_privileges)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
