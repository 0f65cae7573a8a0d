# Writes the C table EMBEDDED_MODULES to OUTPUT: the files in ROOT/lua/polywg, and the module
# polywg.pages, which is a list of the files in ROOT/docs/reference. If COMPILER names the program of
# compile_lua.c, the modules go in as bytecode.

macro(add_module name digits)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${digits}")
  string(APPEND arrays "static const unsigned char source_${name}[] = {${bytes}};\n")
  string(APPEND rows "    {\"polywg.${name}\", source_${name}, sizeof source_${name}},\n")
endmacro()

file(GLOB paths ${ROOT}/lua/polywg/*.lua)
foreach(path ${paths})
  get_filename_component(name ${path} NAME_WE)
  if(COMPILER)
    execute_process(COMMAND ${COMPILER} ${path} "=[polywg.${name}]" ${OUTPUT}.luac
                    RESULT_VARIABLE failed)
    if(failed)
      message(FATAL_ERROR "cannot compile ${path}")
    endif()
    set(path ${OUTPUT}.luac)
  endif()
  file(READ ${path} digits HEX)
  add_module(${name} ${digits})
endforeach()

file(GLOB paths ${ROOT}/docs/reference/*.md)
foreach(path ${paths})
  get_filename_component(name ${path} NAME_WE)
  file(READ ${path} text)
  string(APPEND pages "{ name = '${name}', text = [========[${text}]========] },\n")
endforeach()
string(HEX "return {\n${pages}}" digits)
add_module(pages ${digits})

file(WRITE ${OUTPUT} "#include \"bindings/embedded.h\"\n${arrays}"
     "const embedded_module EMBEDDED_MODULES[] = {\n${rows}    {NULL, NULL, 0}};\n")
