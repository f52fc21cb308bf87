# Each test makes one mistake in a copy of sound_model.cpp, and reads what the compiler says.
if(WEFT_SANITIZE)
  return()
endif()

function(weft_add_diagnostic_test name right wrong expected)
  add_test(NAME Diagnostics.${name} COMMAND ${CMAKE_COMMAND}
    -DCOMPILER=${CMAKE_CXX_COMPILER} -DINCLUDE=${PROJECT_SOURCE_DIR}/include -DPCG=${WEFT_PCG_INCLUDE_DIR}
    -DCOPY=${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp "-DRIGHT=${right}" "-DWRONG=${wrong}" "-DEXPECTED=${expected}"
    -P ${CMAKE_CURRENT_SOURCE_DIR}/expect_error.cmake)
  set_tests_properties(Diagnostics.${name} PROPERTIES TIMEOUT 60)
endfunction()

weft_add_diagnostic_test(AMissingStateIsNamed "State" "Data" "needs a nested type State")
weft_add_diagnostic_test(AMissingEventIsNamed "Event" "Message" "needs a nested type Event")
weft_add_diagnostic_test(AMissingInitIsNamed "void init" "void start" "needs: void init")
weft_add_diagnostic_test(AMissingHandleIsNamed "void handle" "void process" "needs: void handle")
weft_add_diagnostic_test(AHandleThatIsNotConstIsNamed "context) const" "context)" "needs: void handle.* const")
weft_add_diagnostic_test(AStateThatCannotBeCopiedIsNamed "shared_ptr" "unique_ptr" "State must be .*copyable")
weft_add_diagnostic_test(EmitWithoutARecordIsNamed "using Record = int" "using Output = int"
                         "needs a nested type Record")
weft_add_diagnostic_test(LinksThatWouldBeIgnoredAreNamed "/*lps*/) const" "/*lps*/)" "links must be")
weft_add_diagnostic_test(BelowARealNumberPointsToUniform "below(10)" "below(10.0)" "needs an integer")
