<?xml version="1.0" encoding="UTF-8"?>
<!-- The ready-to-run folder and the manual, as one archive. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>felix</id>
  <formats><format>zip</format></formats>
  <files>
    <file><source>target/sensorsieve/sieve</source><fileMode>0755</fileMode></file>
  </files>
  <fileSets>
    <fileSet>
      <directory>target/sensorsieve</directory>
      <outputDirectory></outputDirectory>
      <excludes><exclude>sieve</exclude><exclude>lib/check.jsa</exclude></excludes>
    </fileSet>
    <fileSet>
      <directory>../..</directory>
      <outputDirectory></outputDirectory>
      <includes><include>README.md</include><include>LICENSE*</include><include>docs/**</include></includes>
    </fileSet>
    <fileSet>
      <directory>target/notices</directory>
      <outputDirectory></outputDirectory>
      <includes><include>**/LICENSE*</include><include>**/NOTICE*</include><include>**/*.txt</include><include>*.json</include></includes>
    </fileSet>
  </fileSets>
</assembly>
