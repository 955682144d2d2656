package org.sensorsieve.itests.containers;

import static org.ops4j.pax.exam.CoreOptions.systemProperty;
import static org.ops4j.pax.exam.CoreOptions.systemTimeout;
import static org.ops4j.pax.exam.CoreOptions.vmOption;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.configureConsole;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.editConfigurationFilePut;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.karafDistributionConfiguration;
import static org.ops4j.pax.exam.karaf.options.KarafDistributionOption.keepRuntimeFolder;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import java.security.PrivilegedExceptionAction;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.security.auth.Subject;
import org.apache.karaf.shell.api.console.Session;
import org.apache.karaf.shell.api.console.SessionFactory;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.ExamFactory;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.junit.PaxExam;
import org.ops4j.pax.exam.karaf.container.internal.KarafTestContainerFactory;
import org.ops4j.pax.exam.spi.reactors.ExamReactorStrategy;
import org.ops4j.pax.exam.spi.reactors.PerClass;
import org.osgi.framework.Bundle;

/** A Karaf that is already running gets the KAR. */
@RunWith(PaxExam.class)
@ExamFactory(KarafTestContainerFactory.class)
@ExamReactorStrategy(PerClass.class)
public class KarafIT extends HostScenarios {
  @Configuration
  public Option[] karaf() throws IOException {
    Path work = Built.scratch("karaf");
    String version = System.getProperty("it.karaf");
    LoopbackRmi.premain("");
    // Pax Exam leaves the JVM of a Karaf that failed to boot.
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () ->
                    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly)));

    List<Option> options = new ArrayList<>();
    options.add(
        karafDistributionConfiguration()
            .frameworkUrl(Built.karaf().toUri().toString())
            .karafVersion(version)
            .unpackDirectory(work.toFile())
            .useDeployFolder(false));
    options.add(keepRuntimeFolder());
    options.add(configureConsole().ignoreLocalConsole().ignoreRemoteShell());
    String maven = "etc/org.ops4j.pax.url.mvn.cfg";
    options.add(editConfigurationFilePut(maven, "org.ops4j.pax.url.mvn.offline", "true"));
    options.add(editConfigurationFilePut(maven, "org.ops4j.pax.url.mvn.repositories", ""));
    options.add(
        editConfigurationFilePut(
            maven, "org.ops4j.pax.url.mvn.localRepository", System.getProperty("it.repository")));
    options.add(editConfigurationFilePut("etc/org.apache.karaf.shell.cfg", "sshHost", "127.0.0.1"));
    options.add(editConfigurationFilePut("etc/config.properties", "felix.fileinstall.poll", "200"));
    // File Install can empty a file that it saves while it polls, the more often the faster it
    // polls.
    options.add(
        editConfigurationFilePut(
            "etc/config.properties", "felix.fileinstall.enableConfigSave", "false"));
    options.add(systemProperty("it.work").value(work.toString()));
    for (String key : List.of("root", "version", "repository", "restarts", "outages")) {
      options.add(systemProperty("it." + key).value(System.getProperty("it." + key)));
    }
    options.add(systemTimeout(Wait.PATIENCE.toMillis()));
    options.add(vmOption("-javaagent:" + LoopbackRmi.agent(work)));

    Stream.of(Program.SHORT_LIVED.split(" ")).forEach(option -> options.add(vmOption(option)));
    // The part of the options of bin/karaf that Karaf cannot do without.
    String endorsed = "lib/endorsed/org.apache.karaf.specs.%s-" + version + ".jar";
    Stream.of(
            "--add-reads=java.xml=java.logging",
            "--add-exports=java.base/org.apache.karaf.specs.locator=java.xml,ALL-UNNAMED",
            "--patch-module=java.base=" + endorsed.formatted("locator"),
            "--patch-module=java.xml=" + endorsed.formatted("java.xml"),
            "--add-opens=java.base/java.security=ALL-UNNAMED",
            "--add-opens=java.base/java.net=ALL-UNNAMED",
            "--add-opens=java.base/java.lang=ALL-UNNAMED",
            "--add-opens=java.base/java.util=ALL-UNNAMED",
            "--add-opens=java.naming/javax.naming.spi=ALL-UNNAMED",
            "--add-opens=java.rmi/sun.rmi.transport.tcp=ALL-UNNAMED",
            "--add-exports=java.base/sun.net.www.protocol.jar=ALL-UNNAMED",
            "--add-exports=java.rmi/sun.rmi.registry=ALL-UNNAMED",
            "--add-exports=jdk.naming.rmi/com.sun.jndi.url.rmi=ALL-UNNAMED")
        .forEach(option -> options.add(vmOption(option)));
    return options.toArray(Option[]::new);
  }

  @Override
  boolean removesTheFirst() {
    return false;
  }

  @Override
  Path configFolder() {
    return Path.of(System.getProperty("karaf.etc"));
  }

  @Override
  void deploy(Bundles bundles, Site site) throws Exception {
    Path deploy = Path.of(System.getProperty("karaf.base"), "deploy");
    Files.move(
        Files.copy(Built.kar(), work().resolve("copy.kar")),
        deploy.resolve(Built.kar().getFileName()));
    Wait.until("the KAR to start", () -> bundles.our("hmi").getState() == Bundle.ACTIVE);
    site.write(
        "org.ops4j.pax.web",
        "org.osgi.service.http.port = " + site.httpPort(),
        "org.ops4j.pax.web.listening.addresses = 127.0.0.1");
    shell(bundles, "feature:install sensorsieve-http");
    // Health Checks come after us here, and before us in FelixIT.
    bundles.start(Built.healthChecks());
  }

  @Override
  String shell(Bundles bundles, String command) throws Exception {
    SessionFactory shell = (SessionFactory) bundles.service(SessionFactory.class.getName(), null);
    Class<?> role =
        ClassLoader.getSystemClassLoader()
            .loadClass("org.apache.karaf.jaas.boot.principal.RolePrincipal");
    Subject user = new Subject();
    for (String name : List.of("admin", "manager", "viewer")) {
      user.getPrincipals().add((Principal) role.getConstructor(String.class).newInstance(name));
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(bytes, true, StandardCharsets.UTF_8);
    PrivilegedExceptionAction<Object> action =
        () -> {
          try (Session session = shell.create(InputStream.nullInputStream(), out, out)) {
            return session.execute(command);
          }
        };
    Object result = Subject.doAs(user, action);
    return bytes.toString(StandardCharsets.UTF_8) + Objects.toString(result, "");
  }
}
