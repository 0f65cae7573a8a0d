# Puts pwg_inner_ before the inner names in ARCHIVE, so that none can clash with one of a host's.
# Hidden visibility does not do that for a static library.

execute_process(COMMAND ${NM} -g --defined-only -P ${ARCHIVE} OUTPUT_VARIABLE listing
                RESULT_VARIABLE failed)
string(REGEX MATCHALL "\n[A-Za-z][A-Za-z0-9_.]* [A-Za-z] " lines "${listing}")
list(TRANSFORM lines REPLACE "\n([^ ]+) . " "\\1 pwg_inner_\\1\n")
list(FILTER lines EXCLUDE REGEX "^(pwg_|luaopen_polywg )")
list(REMOVE_DUPLICATES lines)
file(WRITE ${ARCHIVE}.names ${lines})
if(NOT failed)
  execute_process(COMMAND ${OBJCOPY} --redefine-syms=${ARCHIVE}.names ${ARCHIVE}
                  RESULT_VARIABLE failed)
endif()
file(REMOVE ${ARCHIVE}.names)
if(failed)
  file(REMOVE ${ARCHIVE})
  message(FATAL_ERROR "cannot rename the symbols of ${ARCHIVE}: it takes nm and objcopy")
endif()
