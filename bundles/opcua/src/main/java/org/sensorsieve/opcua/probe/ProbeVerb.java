package org.sensorsieve.opcua.probe;

import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.types.enumerated.UserTokenType;
import org.sensorsieve.core.control.Verb;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.SensorNames;
import org.sensorsieve.opcua.client.Inventory;
import org.sensorsieve.opcua.client.ServerSurvey;
import org.sensorsieve.opcua.pki.Pki;
import org.sensorsieve.opcua.pki.PkiHome;
import org.sensorsieve.opcua.pki.RefusedCertificate;
import org.sensorsieve.opcua.session.Access;
import org.sensorsieve.opcua.session.Failures;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sieve probe}. */
@Command(
    name = "probe",
    description = {
      "Looks at an OPC UA server, and prints a configuration for a monitor.",
      "Connects, browses and listens briefly. It writes nothing to the server."
    })
@SuppressWarnings("NullAway.Init") // The command line sets the fields.
public final class ProbeVerb implements Verb {
  private static final int LONGEST_SECONDS = 3600;

  /** Arrays that are longer are taken for blocks of samples unless the key says otherwise. */
  private static final int MOST_GUESSED_CHANNELS = 128;

  /** The command line's logger; the probe says in its own words what Milo would log. */
  private static final String MILO_LOG = "org.slf4j.simpleLogger.log.org.eclipse.milo";

  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "ENDPOINT", description = "As opc.tcp://HOST:PORT.")
  private String endpoint;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FOLDER",
      description = "The folder of sensor tags, as Objects/Bridge. Default: the likeliest.")
  private String folder = "";

  @Option(names = "--seconds", paramLabel = "N", description = "How long to listen. Default: 10.")
  private int seconds = 10;

  @Option(
      names = "--security",
      paramLabel = "MODE",
      description = "encrypt, sign, none or auto, which is the default.")
  private String security = "";

  @Option(names = "--user", paramLabel = "NAME", description = "Logs in as this user.")
  private String user = "";

  @Option(
      names = "--password",
      paramLabel = "PLACE",
      description = "Where the password is: file:PATH or env:VARIABLE.")
  private String password = "";

  @Option(
      names = "--trust",
      paramLabel = "THUMBPRINT",
      description = "Trusts the server's certificate from now on, if it has this SHA-1 thumbprint.")
  private String trust = "";

  @Option(
      names = "--pki",
      paramLabel = "DIR",
      description = "The directory of certificates. Default: sensorsieve-data/pki/client.")
  private Path pki = PkiHome.USUAL_CLIENT;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Any other opcua key of a monitor, as --set opcua.pattern=*/Value.")
  private Map<String, String> more = new LinkedHashMap<>();

  @Override
  public Integer call() throws IOException {
    if (seconds < 1 || seconds > LONGEST_SECONDS) {
      throw new InputException("--seconds must be from 1 to " + LONGEST_SECONDS + ".");
    }
    if (System.getenv("SIEVE_DEBUG") == null) {
      System.setProperty(MILO_LOG, "off");
    }
    Map<String, String> settings = settings();
    Access access;
    try {
      access = ServerSurvey.access(settings, pki);
    } catch (IllegalArgumentException e) {
      throw new InputException(e.getMessage() + ".", e);
    }
    ProbeReport report = new ProbeReport(spec.commandLine().getOut());
    try (ServerSurvey survey = connect(settings, access, report)) {
      report.line("Connected to " + endpoint + " with security " + survey.security() + ".");
      if (!survey.security().equals("none") || access.user().type() != UserTokenType.Anonymous) {
        settings.putIfAbsent("pki", pki.toAbsolutePath().normalize().toString());
      }
      examine(survey, settings, report);
      return 0;
    } catch (UaException e) {
      throw failure(Failures.atWork(access, e), e);
    }
  }

  private Map<String, String> settings() {
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("endpoint", endpoint.contains("://") ? endpoint : "opc.tcp://" + endpoint);
    settings.put("folder", folder.isBlank() ? "Objects" : folder);
    settings.put("security", security);
    settings.put("user", user);
    settings.put("password", password);
    more.forEach(
        (key, value) -> {
          String own = key.strip().replaceFirst("^opcua\\.", "");
          if (own.matches("(?i)server\\..*|endpoint|folder")) {
            throw new InputException(
                "--set " + key + ": a probe looks at ENDPOINT and FOLDER alone.");
          }
          settings.put(own, value);
        });
    settings.values().removeIf(String::isBlank);
    return settings;
  }

  private ServerSurvey connect(Map<String, String> settings, Access access, ProbeReport report)
      throws IOException {
    try {
      try {
        return new ServerSurvey(settings, pki);
      } catch (RefusedCertificate refusal) {
        considerTrust(refusal, access, report);
        return new ServerSurvey(settings, pki);
      }
    } catch (UaException | IOException e) {
      throw failure(Failures.atOpening(access, e), e);
    }
  }

  /** Returns if the certificate is trusted now. */
  private void considerTrust(RefusedCertificate refusal, Access access, ProbeReport report)
      throws RefusedCertificate, IOException {
    X509Certificate certificate = refusal.certificate();
    String thumbprint = Pki.thumbprint(certificate);
    report.line("The server's certificate:");
    report.line("  Subject     " + certificate.getSubjectX500Principal());
    report.line("  Issuer      " + certificate.getIssuerX500Principal());
    report.line("  Valid until " + certificate.getNotAfter().toInstant());
    report.line("  Thumbprint  " + thumbprint);
    if (refusal.getStatusCode().value() != StatusCodes.Bad_CertificateUntrusted) {
      throw refusal;
    }
    if (trust.isBlank()) {
      throw new InputException(
          "The server's certificate is not trusted. Compare the thumbprint with the one that the"
              + " server shows, and if they agree, run this again with --trust "
              + thumbprint);
    }
    if (!Pki.plainThumbprint(trust).equals(thumbprint)) {
      throw new InputException(
          "The server's certificate has another thumbprint than --trust gives, and is not trusted.");
    }
    report.line("Trusted, as " + access.pki().trust(certificate));
  }

  private InputException failure(String reason, Exception cause) {
    String option = reason.contains("opcua.") ? " (here, give a key as --set KEY=VALUE)" : "";
    return new InputException(endpoint + ": " + reason + option, cause);
  }

  private void examine(ServerSurvey survey, Map<String, String> settings, ProbeReport report)
      throws UaException {
    Inventory inventory = survey.browse(settings);
    if (folder.isBlank() && !inventory.selections().isEmpty()) {
      report.folders(inventory.selections());
      settings.put("folder", inventory.selections().get(0).folder());
      inventory = survey.browse(settings);
    }
    inventory.pattern().ifPresent(pattern -> settings.putIfAbsent("pattern", pattern));
    report.line("Listening to " + settings.get("folder") + " for " + seconds + " s.");
    Duration length = Duration.ofSeconds(seconds);
    Listener heard = new Listener();
    ServerSurvey.Outcome outcome = survey.listen(settings, inventory, heard, length);
    List<String> arrays = channelArrays(outcome, heard);
    if (!arrays.isEmpty() && !settings.containsKey("channels")) {
      report.line(
          SensorNames.some(arrays) + " seems to hold a sensor in each element. Listening again.");
      settings.put(
          "channels", arrays.stream().map(Inventory::glob).collect(Collectors.joining(", ")));
      heard = new Listener();
      outcome = survey.listen(settings, inventory, heard, length);
    }
    ProbeFindings assessment = new ProbeFindings(settings, inventory, outcome, heard);
    report.tags(inventory, outcome, assessment);
    report.problems(assessment.problems());
    if (assessment.sensors().isEmpty()) {
      throw new InputException("No tag of " + settings.get("folder") + " can be a sensor.");
    }
    report.configuration(assessment.keys());
  }

  private static List<String> channelArrays(ServerSurvey.Outcome outcome, Listener heard) {
    return outcome.uses().values().stream()
        .filter(ServerSurvey.Use::channels)
        .flatMap(use -> use.sensors().stream())
        .filter(
            name ->
                Objects.requireNonNull(heard.signals().get(name)).blockLength()
                    <= MOST_GUESSED_CHANNELS)
        .toList();
  }
}
