cmake_minimum_required(VERSION 3.13)
project(host C)

find_package(PkgConfig REQUIRED)
pkg_check_modules(PDSTAR REQUIRED IMPORTED_TARGET pdstar>=1.0)

add_executable(step step.c)
target_link_libraries(step PRIVATE PkgConfig::PDSTAR)
