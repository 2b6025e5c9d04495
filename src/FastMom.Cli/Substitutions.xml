<!-- What the native build for Linux puts in place of the runtime's own code. -->
<linker>
  <assembly fullname="System.Private.CoreLib">
    <type fullname="System.Threading.ProcessorIdCache">
      <!-- The array pool first times how quickly a thread learns its processor, for a thirtieth of a short run. Linux tells without a system call. -->
      <method signature="System.Boolean ProcessorNumberSpeedCheck()" body="stub" value="true" />
    </type>
  </assembly>
</linker>
