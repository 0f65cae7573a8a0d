# The optional library behind the program's prompt.

option(POLYWG_LIBEDIT "Edit lines at the prompt with libedit, if it is found" ${POLYWG_OPTIONAL})

find_path(LIBEDIT_INCLUDE_DIR histedit.h)
find_library(LIBEDIT_LIBRARY edit)
if(POLYWG_LIBEDIT AND LIBEDIT_INCLUDE_DIR AND LIBEDIT_LIBRARY)
  target_include_directories(polywg_program SYSTEM PRIVATE ${LIBEDIT_INCLUDE_DIR})
  polywg_load_on_use(polywg_program POLYWG_LIBEDIT_LIBRARY ${LIBEDIT_LIBRARY})
endif()
