<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.sensorsieve</groupId>
    <artifactId>sensorsieve-itests</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sensorsieve-itests-mqtt</artifactId>
  <name>SensorSieve tests against an MQTT broker</name>

  <properties>
    <argLine>${jvm.shortLived}</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-itests-support</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-felix</artifactId>
      <type>pom</type>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-mqtt</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-mqtt</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
