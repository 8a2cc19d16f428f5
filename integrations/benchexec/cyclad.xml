<?xml version="1.0"?>
<benchmark tool=".cyclad_tool" timelimit="1200 s" memlimit="8 GB" cpuCores="1">
  <rundefinition name="default"/>
  <tasks name="examples">
    <include>../../benchmarks/*.smt2</include>
  </tasks>
</benchmark>
