# Modules pass the interpreter on as one word, as in -DPYTHON=${PYTHON_EXECUTABLE}.
if(NOT EXISTS "${PYTHON_EXECUTABLE}")
  message(FATAL_ERROR "A later module got this as Python: ${PYTHON_EXECUTABLE}")
endif()
