# Writes the Lua files in FOLDER to OUTPUT as the C table EMBEDDED_MODULES.

file(GLOB paths ${FOLDER}/*.lua)
foreach(path ${paths})
  get_filename_component(name ${path} NAME_WE)
  file(READ ${path} digits HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${digits}")
  string(APPEND arrays "static const unsigned char source_${name}[] = {${bytes}};\n")
  string(APPEND rows "    {\"polywg.${name}\", source_${name}, sizeof source_${name}},\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"bindings/embedded.h\"\n${arrays}"
     "const embedded_module EMBEDDED_MODULES[] = {\n${rows}    {NULL, NULL, 0}};\n")
