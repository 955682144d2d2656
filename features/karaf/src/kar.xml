<?xml version="1.0" encoding="UTF-8"?>
<!-- A KAR is a zip of a Maven repository. This one holds all that its features name. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>kar</id>
  <formats><format>kar</format></formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <files>
    <file>
      <source>src/features.xml</source>
      <outputDirectory>repository/org/sensorsieve/sensorsieve-karaf/${project.version}</outputDirectory>
      <destName>sensorsieve-karaf-${project.version}-features.xml</destName>
      <filtered>true</filtered>
    </file>
  </files>
  <dependencySets>
    <dependencySet>
      <outputDirectory>repository</outputDirectory>
      <outputFileNameMapping>${artifact.groupIdPath}/${artifact.artifactId}/${artifact.version}/${artifact.artifactId}-${artifact.version}.jar</outputFileNameMapping>
      <useProjectArtifact>false</useProjectArtifact>
      <includes>
        <include>org.sensorsieve:*</include>
        <include>com.google.code.gson:gson</include>
        <include>info.picocli:picocli</include>
        <include>de.siegmar:fastcsv</include>
        <include>org.apache.felix:*</include>
        <include>org.osgi:*</include>
        <include>org.ops4j.pax.web:*</include>
        <include>org.eclipse.jetty:*</include>
      </includes>
    </dependencySet>
  </dependencySets>
</assembly>
