<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.sensorsieve</groupId>
    <artifactId>sensorsieve-itests</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sensorsieve-itests-neighbour</artifactId>
  <name>SensorSieve test host with its own Milo and Netty</name>

  <properties>
    <netty.version>4.1.127.Final</netty.version>
  </properties>

  <dependencies>
    <!-- On purpose older than lib-milo's, and with it an older Netty. -->
    <dependency>
      <groupId>org.eclipse.milo</groupId>
      <artifactId>milo-sdk-client</artifactId>
      <version>1.0.8</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
