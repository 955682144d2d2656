<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.sensorsieve</groupId>
    <artifactId>sensorsieve-features</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>sensorsieve-debian</artifactId>
  <packaging>pom</packaging>
  <name>SensorSieve as a Debian package</name>

  <properties>
    <archives.skip>false</archives.skip>
    <built>${project.basedir}/../felix/target</built>
  </properties>

  <dependencies>
    <dependency>
      <!-- Has the ready-to-run folder built first. -->
      <groupId>org.sensorsieve</groupId>
      <artifactId>sensorsieve-felix</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>provided</scope>
      <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.vafer</groupId>
        <artifactId>jdeb</artifactId>
        <version>1.15</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals><goal>jdeb</goal></goals>
            <configuration>
              <skip>${archives.skip}</skip>
              <skipPOMs>false</skipPOMs>
              <attach>false</attach>
              <deb>${project.build.directory}/sensorsieve_${project.version}_all.deb</deb>
              <controlDir>${project.basedir}/src/control</controlDir>
              <dataSet>
                <data>
                  <type>directory</type>
                  <src>${built}/sensorsieve</src>
                  <excludes>sieve,sieve.cmd,lib/check.jsa</excludes>
                  <mapper><type>perm</type><prefix>/usr/share/sensorsieve</prefix><user>root</user><group>root</group><filemode>644</filemode><dirmode>755</dirmode></mapper>
                </data>
                <data>
                  <type>file</type>
                  <src>${built}/sensorsieve/sieve</src>
                  <mapper><type>perm</type><prefix>/usr/share/sensorsieve</prefix><user>root</user><group>root</group><filemode>755</filemode><dirmode>755</dirmode></mapper>
                </data>
                <data>
                  <type>directory</type>
                  <src>${built}/sensorsieve/config</src>
                  <includes>*.cfg</includes>
                  <excludes>*.monitor-*,*.lab.*</excludes>
                  <conffile>true</conffile>
                  <mapper><type>perm</type><prefix>/etc/sensorsieve</prefix><user>root</user><group>root</group><filemode>644</filemode><dirmode>755</dirmode></mapper>
                </data>
                <data>
                  <type>file</type>
                  <src>${project.basedir}/src/sensorsieve.service</src>
                  <mapper><type>perm</type><prefix>/lib/systemd/system</prefix><user>root</user><group>root</group><filemode>644</filemode><dirmode>755</dirmode></mapper>
                </data>
                <data>
                  <type>directory</type>
                  <src>${built}/notices</src>
                  <includes>**/LICENSE*,**/NOTICE*,**/*.txt,*.json</includes>
                  <mapper><type>perm</type><prefix>/usr/share/doc/sensorsieve</prefix><user>root</user><group>root</group><filemode>644</filemode><dirmode>755</dirmode></mapper>
                </data>
                <data>
                  <type>directory</type>
                  <src>${project.basedir}/../..</src>
                  <includes>README.md,LICENSE*,docs/**</includes>
                  <mapper><type>perm</type><prefix>/usr/share/doc/sensorsieve</prefix><user>root</user><group>root</group><filemode>644</filemode><dirmode>755</dirmode></mapper>
                </data>
                <data>
                  <!-- GNU Mailutils has /usr/bin/sieve. -->
                  <type>link</type>
                  <linkName>/usr/bin/sensorsieve</linkName>
                  <linkTarget>../share/sensorsieve/sieve</linkTarget>
                </data>
              </dataSet>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
