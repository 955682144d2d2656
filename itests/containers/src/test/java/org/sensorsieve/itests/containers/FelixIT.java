package org.sensorsieve.itests.containers;

import static org.ops4j.pax.exam.CoreOptions.bundle;
import static org.ops4j.pax.exam.CoreOptions.frameworkProperty;
import static org.ops4j.pax.exam.CoreOptions.junitBundles;
import static org.ops4j.pax.exam.CoreOptions.systemProperty;
import static org.ops4j.pax.exam.CoreOptions.systemTimeout;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.junit.runner.RunWith;
import org.ops4j.pax.exam.Configuration;
import org.ops4j.pax.exam.ExamFactory;
import org.ops4j.pax.exam.Option;
import org.ops4j.pax.exam.junit.PaxExam;
import org.ops4j.pax.exam.nat.internal.NativeTestContainerFactory;
import org.ops4j.pax.exam.spi.reactors.ExamReactorStrategy;
import org.ops4j.pax.exam.spi.reactors.PerClass;

/** A plain Felix that is already running gets the zip of bundles. */
@RunWith(PaxExam.class)
@ExamFactory(NativeTestContainerFactory.class)
@ExamReactorStrategy(PerClass.class)
public class FelixIT extends HostScenarios {
  @Configuration
  public Option[] felix() throws IOException {
    Path work = Built.scratch("felix");
    Path unpacked = Archives.unzip(Built.zip("bundles"), work);
    List<Path> jars = new ArrayList<>(Archives.list(unpacked.resolve("system")));
    jars.add(Built.folder().resolve("system/org.apache.felix.gogo.runtime.jar"));
    jars.add(Built.healthChecks());

    List<Option> options = new ArrayList<>();
    jars.forEach(jar -> options.add(bundle(jar.toUri().toString())));
    Path watched = Files.createDirectory(work.resolve("load"));
    options.add(frameworkProperty("felix.fileinstall.dir").value(watched.toString()));
    options.add(frameworkProperty("felix.fileinstall.filter").value(".*\\.cfg"));
    options.add(frameworkProperty("felix.fileinstall.enableConfigSave").value("false"));
    options.add(frameworkProperty("felix.fileinstall.poll").value("200"));
    options.add(frameworkProperty("felix.bootdelegation.implicit").value("false"));
    options.add(frameworkProperty("org.apache.felix.http.require.config").value("true"));
    options.add(systemProperty("org.ops4j.pax.logging.DefaultServiceLog.level").value("WARN"));
    options.add(systemProperty("it.work").value(work.toString()));
    options.add(systemTimeout(Wait.PATIENCE.toMillis()));
    options.add(junitBundles());
    return options.toArray(Option[]::new);
  }

  @Override
  boolean removesTheFirst() {
    return true;
  }

  @Override
  Path configFolder() {
    return work().resolve("load");
  }

  @Override
  void deploy(Bundles bundles, Site site) throws Exception {
    site.configureFelixHttp();
    for (Path jar : Archives.list(work().resolve(Built.name() + "/bundles"))) {
      context.installBundle(jar.toUri().toString());
    }
    bundles.startOurs();
  }

  @Override
  String shell(Bundles bundles, String command) throws Exception {
    CommandProcessor gogo =
        (CommandProcessor) bundles.service(CommandProcessor.class.getName(), null);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (CommandSession session = gogo.createSession(InputStream.nullInputStream(), out, out)) {
      Object result = session.execute(command);
      return out.toString(StandardCharsets.UTF_8) + Objects.toString(result, "");
    }
  }
}
