# Each test makes one mistake in a copy of the file that `sound` names, and reads what the compiler says.
if(WEFT_SANITIZE)
  return()
endif()

function(weft_add_diagnostic_test name right wrong expected)
  add_test(NAME Diagnostics.${name} COMMAND ${CMAKE_COMMAND}
    -DCOMPILER=${CMAKE_CXX_COMPILER} -DINCLUDE=${PROJECT_SOURCE_DIR}/include -DPCG=${WEFT_PCG_INCLUDE_DIR}
    -DSOUND=${sound}.cpp -DCOPY=${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp
    "-DRIGHT=${right}" "-DWRONG=${wrong}" "-DEXPECTED=${expected}" "-DNAMED=${ARGN}"
    -P ${CMAKE_CURRENT_SOURCE_DIR}/expect_error.cmake)
  set_tests_properties(Diagnostics.${name} PROPERTIES TIMEOUT 60)
endfunction()

set(sound sound_model)
weft_add_diagnostic_test(AMissingStateIsNamed "State" "Data" "needs a nested type State")
weft_add_diagnostic_test(AMissingEventIsNamed "Event" "Message" "needs a nested type Event")
weft_add_diagnostic_test(AMissingInitIsNamed "void init" "void start" "needs: void init")
weft_add_diagnostic_test(AMissingHandleIsNamed "void handle" "void process" "needs: void handle")
weft_add_diagnostic_test(AHandleThatIsNotConstIsNamed "context) const" "context)" "needs: void handle.* const")
weft_add_diagnostic_test(AStateThatNeedsArgumentsIsNamed "int visits = 0" "int& visits" "State must be default-")
weft_add_diagnostic_test(EmitWithoutARecordIsNamed "using Record = int" "using Output = int"
                         "needs a nested type Record")
weft_add_diagnostic_test(LinksThatWouldBeIgnoredAreNamed "/*lps*/) const" "/*lps*/)" "links must be")
weft_add_diagnostic_test(BelowARealNumberPointsToUniform "below(10)" "below(10.0)" "needs an integer")
weft_add_diagnostic_test(AnObserveThatWouldBeIgnoredIsNamed "/*world*/) const" "/*world*/)" "observe must be")

set(sound sound_kinds)
weft_add_diagnostic_test(AMissingOverloadIsNamed "const Timeout&" "int" "for this Kind of Event"
                         "HandleFor<Model::Timeout")
weft_add_diagnostic_test(AnOverloadThatIsNotConstIsNamed "/*last*/) const" "/*last*/)" "for this Kind of Event"
                         "HandleFor<Model::Packet")
weft_add_diagnostic_test(SwappedArgumentsAreWarnedOf "ctx.self(), " "0.5, " "destination is a floating-point")

set(sound sound_saving)
weft_add_diagnostic_test(APointerInASavedStateIsNamed "std::vector<int>" "std::vector<int*>" "cannot be saved" "int ?[*]")
weft_add_diagnostic_test(AStructWhoseMembersCannotBeListedIsNamed "struct Totals" "struct Totals : std::vector<int>"
                         "members cannot be listed" "Totals")
weft_add_diagnostic_test(AUnionInASavedStateIsNamed "struct Totals" "union Totals" "cannot be saved" "can_be_saved<Totals>")
weft_add_diagnostic_test(ATemporaryInSerializeIsNamed "(number_)" "(number_ + 0)" "given a temporary")
weft_add_diagnostic_test(AClassWithoutSerializeIsNamed "void serialize" "void store" "cannot be saved" "Ticket")

set(sound sound_processes)
weft_add_diagnostic_test(AWaitThatIsNotAwaitedIsWarnedOf "co_await env" "env" "only if you co_await it")
weft_add_diagnostic_test(AProcessThatIsNotSpawnedIsWarnedOf "env.spawn(worker(env))" "worker(env)" "until you pass it")
weft_add_diagnostic_test(SavingProcessesIsRefused "simulation.run()" "weft::save(simulation, std::string())" "coroutine frames")
