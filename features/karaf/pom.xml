<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.sensorsieve</groupId>
    <artifactId>sensorsieve-features</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sensorsieve-karaf</artifactId>
  <packaging>pom</packaging>
  <name>SensorSieve on Karaf</name>

  <properties>
    <!-- The versions that the features of Karaf 4.4.10 name. -->
    <pax-web.version>8.0.34</pax-web.version>
    <jetty.version>9.4.58.v20250814</jetty.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-lib-ejml</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-lib-milo</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-model</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-kalman</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-cgt</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-bgt</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-monitor</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-opcua</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-recordings</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-hmi</artifactId>
    </dependency>
    <dependency>
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-cli</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <executions>
          <execution>
            <id>features</id>
            <phase>prepare-package</phase>
            <goals><goal>copy-resources</goal></goals>
            <configuration>
              <resources><resource><directory>src</directory><filtering>true</filtering></resource></resources>
              <outputDirectory>${project.build.directory}</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.apache.karaf.tooling</groupId>
        <artifactId>karaf-maven-plugin</artifactId>
        <version>4.4.10</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>kar</goal></goals>
            <configuration>
              <featuresFile>${project.build.directory}/features.xml</featuresFile>
              <finalName>sensorsieve-${project.version}</finalName>
              <!-- Packs the bundles marked as dependencies too: the host may have no network. -->
              <ignoreDependencyFlag>true</ignoreDependencyFlag>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
