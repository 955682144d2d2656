<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.6.0" name="sensorsieve-${project.version}">

  <feature name="sensorsieve" version="${project.version}" description="Monitors, OPC UA and shell commands">
    <!-- A dependency is installed only if the host has nothing that serves. -->
    <bundle dependency="true" start-level="30">mvn:org.osgi/org.osgi.util.function/1.2.0</bundle>
    <bundle dependency="true" start-level="30">mvn:org.osgi/org.osgi.util.promise/1.3.0</bundle>
    <bundle dependency="true" start-level="30">mvn:org.osgi/org.osgi.service.component/1.5.1</bundle>
    <bundle dependency="true" start-level="30">mvn:org.apache.felix/org.apache.felix.scr/2.2.6</bundle>
    <bundle>mvn:org.sensorsieve/sensorsieve-api/${project.version}</bundle>
    <bundle>mvn:org.sensorsieve/sensorsieve-core/${project.version}</bundle>
    <bundle>mvn:org.sensorsieve/sensorsieve-lib-ejml/${project.version}</bundle>
    <bundle>mvn:org.sensorsieve/sensorsieve-lib-milo/${project.version}</bundle>
    <bundle>mvn:org.sensorsieve/sensorsieve-model/${project.version}</bundle>
    <bundle>mvn:org.sensorsieve/sensorsieve-kalman/${project.version}</bundle>
    <bundle>mvn:org.sensorsieve/sensorsieve-cgt/${project.version}</bundle>
    <bundle>mvn:org.sensorsieve/sensorsieve-bgt/${project.version}</bundle>
    <bundle>mvn:org.sensorsieve/sensorsieve-monitor/${project.version}</bundle>
    <bundle>mvn:org.sensorsieve/sensorsieve-diagnosis/${project.version}</bundle>
    <bundle>mvn:org.sensorsieve/sensorsieve-opcua/${project.version}</bundle>
    <bundle>mvn:org.sensorsieve/sensorsieve-cli/${project.version}</bundle>
  </feature>

  <feature name="sensorsieve-hmi" version="${project.version}" description="The operator page, on the host's HTTP Whiteboard">
    <feature version="${project.version}">sensorsieve</feature>
    <bundle dependency="true">mvn:org.apache.felix/org.apache.felix.http.servlet-api/3.0.0</bundle>
    <bundle>mvn:org.sensorsieve/sensorsieve-hmi/${project.version}</bundle>
  </feature>

  <feature name="sensorsieve-mqtt" version="${project.version}" description="Samples from an MQTT broker, and flags back to it">
    <feature version="${project.version}">sensorsieve</feature>
    <bundle>mvn:org.sensorsieve/sensorsieve-mqtt/${project.version}</bundle>
  </feature>

  <!-- It opens a port, so a person must ask for it. Karaf keeps an org.ops4j.pax.web.cfg that exists. -->
  <feature name="sensorsieve-http" version="${project.version}" install="manual" description="An HTTP Whiteboard on loopback, for a host that has none">
    <config name="org.ops4j.pax.web">
org.osgi.service.http.enabled = true
org.osgi.service.http.port = 8181
org.ops4j.pax.web.listening.addresses = 127.0.0.1
    </config>
    <bundle dependency="true">mvn:org.apache.felix/org.apache.felix.http.servlet-api/3.0.0</bundle>
    <bundle>mvn:org.eclipse.jetty/jetty-client/${jetty.version}</bundle>
    <bundle>mvn:org.eclipse.jetty/jetty-util/${jetty.version}</bundle>
    <bundle>mvn:org.eclipse.jetty/jetty-util-ajax/${jetty.version}</bundle>
    <bundle>mvn:org.eclipse.jetty/jetty-io/${jetty.version}</bundle>
    <bundle>mvn:org.eclipse.jetty/jetty-http/${jetty.version}</bundle>
    <bundle>mvn:org.eclipse.jetty/jetty-xml/${jetty.version}</bundle>
    <bundle>mvn:org.eclipse.jetty/jetty-server/${jetty.version}</bundle>
    <bundle>mvn:org.eclipse.jetty/jetty-servlet/${jetty.version}</bundle>
    <bundle>mvn:org.eclipse.jetty/jetty-servlets/${jetty.version}</bundle>
    <bundle>mvn:org.eclipse.jetty/jetty-security/${jetty.version}</bundle>
    <bundle>mvn:org.eclipse.jetty/jetty-continuation/${jetty.version}</bundle>
    <bundle>mvn:org.eclipse.jetty/jetty-jmx/${jetty.version}</bundle>
    <bundle>mvn:org.eclipse.jetty/jetty-jaas/${jetty.version}</bundle>
    <bundle>mvn:org.ops4j.pax.web/pax-web-api/${pax-web.version}</bundle>
    <bundle>mvn:org.ops4j.pax.web/pax-web-spi/${pax-web.version}</bundle>
    <bundle>mvn:org.ops4j.pax.web/pax-web-runtime/${pax-web.version}</bundle>
    <bundle>mvn:org.ops4j.pax.web/pax-web-jetty/${pax-web.version}</bundle>
    <bundle>mvn:org.ops4j.pax.web/pax-web-tomcat-common/${pax-web.version}</bundle>
    <bundle>mvn:org.ops4j.pax.web/pax-web-extender-whiteboard/${pax-web.version}</bundle>
  </feature>
</features>
