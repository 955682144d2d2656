<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.sensorsieve</groupId>
    <artifactId>sensorsieve-itests</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sensorsieve-itests-accuracy</artifactId>
  <name>SensorSieve accuracy tests</name>

  <properties>
    <argLine>${jvm.computing} -Xmn600m -Xms1g</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-itests-support</artifactId>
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
      <artifactId>sensorsieve-diagnosis</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-cgt</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-bgt</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-recordings</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-cli</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-lab</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
