<?xml version="1.0"?>
<!-- Runs adsat on the examples of the manual. Add cpuCores, memlimit and timelimit as needed. -->
<benchmark tool="toolinfo.adsat">
  <rundefinition name="one-core">
    <option name="--threads">1</option>
    <option name="--timeout">10</option>
  </rundefinition>
  <tasks>
    <include>../../../docs/examples/*.adsat</include>
    <include>../../../docs/examples/*.qdimacs</include>
  </tasks>
</benchmark>
