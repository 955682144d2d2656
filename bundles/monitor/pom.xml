<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.sensorsieve</groupId>
    <artifactId>sensorsieve</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>sensorsieve-monitor</artifactId>
  <name>SensorSieve monitor</name>

  <properties>
    <!-- The tests mostly wait for a monitor. -->
    <forkCount>4</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId>
      <artifactId>org.osgi.service.event</artifactId>
      <version>1.4.0</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.felix</groupId>
      <artifactId>org.apache.felix.healthcheck.api</artifactId>
      <version>2.0.4</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-diagnosis</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-model</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-kalman</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-bgt</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-lab</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-cli</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-recordings</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
