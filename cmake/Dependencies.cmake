find_package(PkgConfig REQUIRED)
pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET glib-2.0>=2.68 gio-2.0 gio-unix-2.0)
# What a later GLib deprecates stays usable, since its successor is not in the oldest that we take.
target_compile_definitions(PkgConfig::GLIB INTERFACE GLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_68)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(YAML REQUIRED IMPORTED_TARGET yaml-0.1)
pkg_check_modules(SOCKETCAN REQUIRED IMPORTED_TARGET libsocketcan)
pkg_check_modules(PCAP REQUIRED IMPORTED_TARGET libpcap)
