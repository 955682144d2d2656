<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.sensorsieve</groupId>
    <artifactId>sensorsieve</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sensorsieve-itests</artifactId>
  <packaging>pom</packaging>
  <name>SensorSieve integration tests</name>

  <modules>
    <module>support</module>
    <module>accuracy</module>
    <module>benchmarks</module>
    <module>browser</module>
    <module>interop</module>
    <module>mqtt</module>
    <module>neighbour</module>
    <module>extension</module>
    <module>platform</module>
    <module>adapter</module>
    <module>containers</module>
  </modules>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.sensorsieve</groupId>
        <artifactId>sensorsieve-itests-support</artifactId>
        <version>${project.version}</version>
        <scope>test</scope>
      </dependency>
      <!-- For a test that runs ./sieve or reads the ready-to-run folder: has it built first. -->
      <dependency>
        <groupId>org.sensorsieve</groupId>
        <artifactId>sensorsieve-felix</artifactId>
        <version>${project.version}</version>
        <scope>test</scope>
        <type>pom</type>
        <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <plugins>
      <plugin>
        <!-- Classes named *IT run in "mvn verify", when the bundles are packaged. -->
        <artifactId>maven-failsafe-plugin</artifactId>
        <executions>
          <execution>
            <goals><goal>integration-test</goal><goal>verify</goal></goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration><skipIfEmpty>true</skipIfEmpty></configuration>
      </plugin>
    </plugins>
  </build>
</project>
