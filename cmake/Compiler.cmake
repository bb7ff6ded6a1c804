set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
# What a library asks of its users. CMake refuses a C feature in a project that has only C++.
set(LCCSPEC_USERS_NEED "$<$<BOOL:$<C_COMPILER_ID>>:c_std_11>")

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes
                      -Wmissing-prototypes -Wwrite-strings -Wformat=2 -Wundef -Wvla)
endif()
if(LCCSPEC_WERROR)
  add_compile_options(-Werror)
endif()
if(LCCSPEC_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
