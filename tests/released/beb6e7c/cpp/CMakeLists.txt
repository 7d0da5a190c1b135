cmake_minimum_required(VERSION 3.24)
project(user LANGUAGES CXX)

find_package(tercet 0.1 REQUIRED)
add_executable(user main.cpp)
target_link_libraries(user PRIVATE tercet::tercet)
