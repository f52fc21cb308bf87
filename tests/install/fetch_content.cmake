include(${CMAKE_CURRENT_LIST_DIR}/steps.cmake)

# A new repository of the engine as it is now, so that the test needs no commit and also runs from a tarball.
foreach(part CMakeLists.txt cmake include base affinity gvt sched runtime)
  file(COPY ${SOURCE}/${part} DESTINATION ${WORK}/repository)
endforeach()
# A git hook that runs the tests has these pointing at its own repository.
foreach(variable GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE)
  unset(ENV{${variable}})
endforeach()
set(ENV{GIT_CONFIG_GLOBAL} /dev/null)
run(git init --quiet --initial-branch=main repository)
run(git -C repository add .)
run(git -C repository -c user.name=Test -c user.email=test@example.invalid commit --quiet --message=Engine)

# Unoptimised and as one file, which is the quickest way to compile the engine, and as without glibc.
configure_outside(-DFROM_GIT=file://${WORK}/repository -DCMAKE_CXX_FLAGS=-O0 -DCMAKE_UNITY_BUILD=ON
                  -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 -DWEFT_HAS_MALLINFO2=OFF ${engine_only})
build_and_run_outside()
