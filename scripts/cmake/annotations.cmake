# Annotations for the Lua language server. The program writes them, from the manual that it holds.

if(NOT CMAKE_CROSSCOMPILING)
  set(annotations ${PROJECT_BINARY_DIR}/annotations/polywg.lua)
  file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/annotations)
  add_custom_command(
    OUTPUT ${annotations}
    COMMAND polywg_program ${PROJECT_SOURCE_DIR}/scripts/annotations.lua ${annotations}
    DEPENDS polywg_program ${PROJECT_SOURCE_DIR}/scripts/annotations.lua
    COMMENT "Writing annotations/polywg.lua" VERBATIM)
  add_custom_target(polywg_annotations ALL DEPENDS ${annotations})
  add_dependencies(polywg_products polywg_annotations)
  install(FILES ${annotations} DESTINATION ${CMAKE_INSTALL_DATADIR}/polywg/annotations)
endif()
