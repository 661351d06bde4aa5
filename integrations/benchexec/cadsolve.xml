<?xml version="1.0"?>
<!DOCTYPE benchmark PUBLIC "+//IDN sosy-lab.org//DTD BenchExec benchmark 2.3//EN" "https://www.sosy-lab.org/benchexec/benchmark-2.3.dtd">
<!-- Runs the SMT-LIB library, unpacked into a folder "non-incremental" beside this file. -->
<benchmark tool="integrations.benchexec.cadsolve_tool" timelimit="20 min" memlimit="8 GB" cpuCores="1">
  <option name="--threads">1</option>
  <option name="--stats"/>
  <rundefinition name="single-query"/>
  <tasks name="QF_NRA">
    <include>non-incremental/QF_NRA/*/*.smt2</include>
    <include>non-incremental/QF_NRA/*/*/*.smt2</include>
    <include>non-incremental/QF_NRA/*/*/*/*.smt2</include>
    <include>non-incremental/QF_NRA/*/*/*/*/*.smt2</include>
    <include>non-incremental/QF_NRA/*/*/*/*/*/*.smt2</include>
    <include>non-incremental/QF_NRA/*/*/*/*/*/*/*.smt2</include>
  </tasks>
  <tasks name="NRA">
    <include>non-incremental/NRA/*/*.smt2</include>
    <include>non-incremental/NRA/*/*/*.smt2</include>
  </tasks>
  <columns>
    <column title="ticks">ticks</column>
  </columns>
</benchmark>
