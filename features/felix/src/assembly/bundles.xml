<?xml version="1.0" encoding="UTF-8"?>
<!-- For an existing Felix: our bundles, and the services that they need in case the host lacks any. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>bundles</id>
  <formats><format>zip</format></formats>
  <fileSets>
    <fileSet>
      <directory>target/sensorsieve</directory>
      <outputDirectory></outputDirectory>
      <includes><include>bundles/*</include><include>system/*</include><include>config/*</include></includes>
      <excludes>
        <exclude>system/*.gogo.*</exclude>
        <exclude>system/pax-logging-log4j2.jar</exclude>
        <exclude>config/org.sensorsieve.lab.*</exclude>
      </excludes>
    </fileSet>
    <fileSet>
      <directory>target/notices/licences</directory>
      <outputDirectory>licences</outputDirectory>
      <includes><include>**/LICENSE*</include><include>**/NOTICE*</include><include>**/*.txt</include></includes>
    </fileSet>
    <fileSet><directory>target/notices-of-the-bundles</directory><outputDirectory></outputDirectory></fileSet>
  </fileSets>
</assembly>
