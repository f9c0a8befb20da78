# Stands in for the application's zpost.yaml, so that nothing there lifts the guard in enum.cmake.
version: 1
