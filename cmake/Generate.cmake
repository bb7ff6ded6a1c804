# lccspec_registry(TARGET HEADER TYPE TABLE PATTERN...)
# Each file that matches a PATTERN defines one `const TYPE` named like the file. This lists them
# all in `TABLE`, which ends with NULL.
function(lccspec_registry target header type table)
  file(GLOB files CONFIGURE_DEPENDS ${ARGN})
  set(declarations "")
  set(entries "")
  foreach(file IN LISTS files)
    get_filename_component(name ${file} NAME_WE)
    string(APPEND declarations "extern const ${type} ${name};\n")
    string(APPEND entries "&${name}, ")
  endforeach()
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${table}.c)
  file(GENERATE OUTPUT ${output} CONTENT
       "#include \"${header}\"\n${declarations}const ${type} *const ${table}[] = {${entries}NULL};\n")
  target_sources(${target} PRIVATE ${output})
endfunction()

# lccspec_embed(TARGET TABLE BASE_DIR PATTERN...)
# Compiles the matching files into `const embedded_file TABLE[]` (reports/embedded.h), sorted by
# their path below BASE_DIR.
function(lccspec_embed target table base)
  list(TRANSFORM ARGN PREPEND ${base}/ OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${patterns})
  list(SORT files)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${table}.c)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/Embed.cmake)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DTABLE=${table} -DBASE=${base} "-DFILES=${files}" -DOUTPUT=${output}
            -P ${script}
    DEPENDS ${files} ${script}
    COMMENT "Embedding ${table}"
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()
