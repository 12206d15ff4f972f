# Headers that the system lacks come from their authors' releases, at pinned versions.
set(DHOM_DOWNLOADS "$ENV{DHOM_DOWNLOADS}" CACHE PATH "A folder with those releases' archives, for a machine with no network")
option(DHOM_FETCH_HEADERS "Download the headers that the system lacks" ON)

# Each has: the archive's name, its address, its SHA-256, and the folder of its headers.
set(DHOM_PIN_fmt fmt-12.2.0 https://github.com/fmtlib/fmt/archive/12.2.0.tar.gz
    8b852bb5aa6e7d8564f9e81394055395dd1d1936d38dfd3a17792a02bebd7af0 include)
set(DHOM_PIN_xxhash xxHash-0.8.3 https://github.com/Cyan4973/xxHash/archive/v0.8.3.tar.gz
    aae608dfe8213dfd05d909a57718ef82f30722c392344583d3f39050c7f29a80 .)
set(DHOM_PIN_json json-3.12.0 https://github.com/nlohmann/json/archive/v3.12.0.tar.gz
    4b92eb0c06d10683f7447ce9406cb97cd4b453be18d7279320f7b2f025c10187 single_include)

# dhom_fetch_headers(PIN RESULT): sets RESULT to the folder of the headers. If they cannot be had, it is empty, and
# RESULT_PROBLEM says why.
function(dhom_fetch_headers pin result)
  list(POP_FRONT DHOM_PIN_${pin} name url hash headers)
  set(fetched ${CMAKE_BINARY_DIR}/fetched)
  set(${result} "" PARENT_SCOPE)
  if(NOT EXISTS ${fetched}/${name}.done)
    if(DHOM_DOWNLOADS)
      set(archive ${DHOM_DOWNLOADS}/${name}.tar.gz)
      set(status 0 "it is not in DHOM_DOWNLOADS as ${archive}")
    elseif(DHOM_FETCH_HEADERS)
      set(archive ${fetched}/${name}.tar.gz)
      message(STATUS "Downloading ${url}")
      file(DOWNLOAD ${url} ${archive} STATUS status TLS_VERIFY ON INACTIVITY_TIMEOUT 30)
    else()
      set(status 1 "DHOM_FETCH_HEADERS is off")
    endif()
    list(POP_FRONT status code cause)
    if(NOT code EQUAL 0 OR NOT EXISTS "${archive}")
      set(${result}_PROBLEM "${url} could not be fetched: ${cause}" PARENT_SCOPE)
      return()
    endif()
    file(SHA256 ${archive} found_hash)
    if(NOT found_hash STREQUAL hash)
      message(FATAL_ERROR "${archive} is not the release ${name}: its SHA-256 is ${found_hash}, and not ${hash}")
    endif()
    file(ARCHIVE_EXTRACT INPUT ${archive} DESTINATION ${fetched})
    file(TOUCH ${fetched}/${name}.done)
  endif()
  set(${result} ${fetched}/${name}/${headers} PARENT_SCOPE)
endfunction()

# dhom_need_headers(PIN HEADER RESULT): the folder that has HEADER, from the system or else fetched.
function(dhom_need_headers pin header result)
  find_path(${result} ${header})
  if(${result})
    return()
  endif()
  dhom_fetch_headers(${pin} folder)
  if(NOT folder)
    message(FATAL_ERROR "The header ${header} is missing, and ${folder_PROBLEM}\nInstall xxHash and fmt (8 or later):\n"
            "  apt-get install libxxhash-dev libfmt-dev\n  dnf install xxhash-devel fmt-devel\n"
            "  brew install xxhash fmt\n  conda install -c conda-forge xxhash fmt\n"
            "If they are elsewhere, set CMAKE_PREFIX_PATH.")
  endif()
  set(${result} ${folder} PARENT_SCOPE)
endfunction()
