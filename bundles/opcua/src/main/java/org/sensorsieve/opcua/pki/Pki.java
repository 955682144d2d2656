package org.sensorsieve.opcua.pki;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.CertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.DefaultClientCertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.DefaultServerCertificateValidator;
import org.eclipse.milo.opcua.stack.core.security.MemoryCertificateQuarantine;
import org.eclipse.milo.opcua.stack.core.security.MemoryTrustListManager;
import org.eclipse.milo.opcua.stack.core.security.TrustListManager;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.validation.ValidationCheck;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.data.AtomicFile;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A directory of certificates: {@code own}, {@code trusted}, {@code issuers}, {@code users} and
 * {@code rejected}. It is read at every check, so a file that is moved counts at once.
 */
public final class Pki {
  private static final Logger LOG = LoggerFactory.getLogger(Pki.class);
  private static final int MOST_REJECTED = 100;
  private static final Object CREATION = new Object();

  // A trusted certificate names the peer; its host names are often stale or behind a gateway.
  private static final Set<ValidationCheck> CHECKS =
      Set.of(ValidationCheck.VALIDITY, ValidationCheck.REVOCATION, ValidationCheck.APPLICATION_URI);

  private final Path directory;

  public Pki(Path directory) {
    this.directory = directory.toAbsolutePath().normalize();
  }

  /** The file that a peer must be given to trust this application. */
  public Path certificateFile() {
    return directory.resolve("own").resolve("certificate.der");
  }

  /** This application's certificate, which is made if there is none. */
  public Credential own(String role, Collection<String> hosts) throws IOException {
    Path keyFile = certificateFile().resolveSibling("key.pem");
    synchronized (CREATION) {
      if (!Files.exists(certificateFile())) {
        for (String folder : List.of("own", "trusted", "issuers", "rejected")) {
          Files.createDirectories(directory.resolve(folder));
        }
        if (directory.getFileSystem().supportedFileAttributeViews().contains("posix")) {
          Files.setPosixFilePermissions(
              directory.resolve("own"), PosixFilePermissions.fromString("rwx------"));
        }
        String uri = "urn:sensorsieve:" + role + ":" + UUID.randomUUID();
        Credential made = Credential.create("SensorSieve " + role, uri, hosts);
        String pem =
            "-----BEGIN PRIVATE KEY-----\n"
                + Base64.getMimeEncoder(64, new byte[] {'\n'})
                    .encodeToString(made.key().getEncoded())
                + "\n-----END PRIVATE KEY-----\n";
        // The certificate comes last: its presence says that the pair is whole.
        AtomicFile.write(keyFile, out -> out.write(pem.getBytes(StandardCharsets.US_ASCII)));
        AtomicFile.write(certificateFile(), out -> out.write(encoded(made.certificate())));
      }
    }
    return Credential.read(certificateFile(), keyFile);
  }

  /** The SHA-1 thumbprint, in lower-case hexadecimal digits. */
  public static String thumbprint(X509Certificate certificate) {
    try {
      return HexFormat.of().formatHex(CertificateUtil.thumbprint(certificate).bytesOrEmpty());
    } catch (UaException e) {
      throw new IllegalStateException("A certificate that was decoded cannot be encoded", e);
    }
  }

  /** A thumbprint as {@link #thumbprint} spells it, from however a tool shows it. */
  public static String plainThumbprint(String shown) {
    return shown.replaceAll("[\\s:\\p{Cf}]", "").toLowerCase(Locale.ROOT);
  }

  /** Trusts a certificate from now on, and gives its file. */
  public Path trust(X509Certificate certificate) throws IOException {
    String name = thumbprint(certificate) + ".der";
    Path file = Files.createDirectories(directory.resolve("trusted")).resolve(name);
    AtomicFile.write(file, out -> out.write(encoded(certificate)));
    Files.deleteIfExists(directory.resolve("rejected").resolve(name));
    return file;
  }

  /** Checks a server: first whether it is trusted, and then for flaws that are not waived. */
  public void checkServer(List<X509Certificate> chain, @Nullable String uri, Waivers waivers)
      throws RefusedCertificate {
    X509Certificate certificate = chain.get(0);
    TrustListManager list = trustList("trusted");
    boolean named = list.getTrustedCertificates().contains(certificate);
    boolean current = Waivers.isCurrent(certificate, Instant.now());
    if (current && !(named && isSelfSigned(certificate))) {
      check(
          new DefaultClientCertificateValidator(list, CHECKS, new MemoryCertificateQuarantine()),
          chain,
          null,
          "server",
          "trusted");
    } else if (!named) {
      // No authority vouches for a certificate outside its dates.
      throw new RefusedCertificate(
          StatusCodes.Bad_CertificateUntrusted,
          "server",
          certificate,
          Waivers.dates(certificate) + ", and " + untrusted(certificate, "trusted"));
    } else if (list.getTrustedCrls().stream().anyMatch(crl -> crl.isRevoked(certificate))) {
      throw new RefusedCertificate(
          StatusCodes.Bad_CertificateRevoked, "server", certificate, "has been revoked");
    }
    waivers.check(certificate, uri);
  }

  private static boolean isSelfSigned(X509Certificate certificate) {
    return certificate.getIssuerX500Principal().equals(certificate.getSubjectX500Principal());
  }

  /** Checks a client application. */
  public void checkClient(List<X509Certificate> chain, @Nullable String uri) throws UaException {
    checkCaller(chain, uri, "client", "trusted");
  }

  /** Checks the certificate with which a user logs in. */
  public void checkUser(X509Certificate certificate) throws UaException {
    checkCaller(List.of(certificate), null, "user", "users");
  }

  private void checkCaller(
      List<X509Certificate> chain, @Nullable String uri, String role, String folder)
      throws UaException {
    try {
      check(
          new DefaultServerCertificateValidator(
              trustList(folder), CHECKS, new MemoryCertificateQuarantine()),
          chain,
          uri,
          role,
          folder);
    } catch (UaException e) {
      // The paths in the message are for the integrator, not for the caller.
      LOG.warn("OPC UA server: {}", e.getMessage());
      throw new UaException(StatusCodes.Bad_SecurityChecksFailed);
    }
  }

  private void check(
      CertificateValidator validator,
      List<X509Certificate> chain,
      @Nullable String uri,
      String role,
      String folder)
      throws RefusedCertificate {
    try {
      validator.validateCertificateChain(chain, uri, null);
    } catch (UaException e) {
      X509Certificate certificate = chain.get(0);
      long code = e.getStatusCode().value();
      String flaw;
      if (!Waivers.isCurrent(certificate, Instant.now())) {
        flaw = Waivers.dates(certificate) + "; renew it, or check the clock";
      } else if (code == StatusCodes.Bad_CertificateUriInvalid) {
        flaw = Waivers.lacksUri(uri) + "; renew it";
      } else if (code == StatusCodes.Bad_CertificateRevoked) {
        flaw = "has been revoked";
      } else if (code == StatusCodes.Bad_CertificateRevocationUnknown
          || code == StatusCodes.Bad_CertificateIssuerRevocationUnknown) {
        flaw =
            "cannot be checked; put its authority's current .crl file into "
                + directory.resolve(folder);
      } else if (trustList(folder).getTrustedCertificates().contains(certificate)) {
        flaw =
            "needs its authority, %s; put that one's current certificate and .crl file into %s"
                .formatted(certificate.getIssuerX500Principal(), directory.resolve("issuers"));
      } else {
        flaw = untrusted(certificate, folder);
        code = StatusCodes.Bad_CertificateUntrusted;
      }
      throw new RefusedCertificate(code, role, certificate, flaw);
    }
  }

  private String untrusted(X509Certificate certificate, String folder) {
    return "is not trusted; if it is the right one, move %s to %s"
        .formatted(reject(certificate), directory.resolve(folder));
  }

  private Path reject(X509Certificate certificate) {
    Path file = directory.resolve("rejected").resolve(thumbprint(certificate) + ".der");
    synchronized (CREATION) {
      try {
        if (!Files.exists(file)) {
          Files.createDirectories(directory.resolve("rejected"));
          List<Path> earlier = new ArrayList<>(files("rejected"));
          earlier.sort(Comparator.comparingLong(path -> path.toFile().lastModified()));
          for (int i = 0; i <= earlier.size() - MOST_REJECTED; i++) {
            Files.delete(earlier.get(i));
          }
          AtomicFile.write(file, out -> out.write(encoded(certificate)));
        }
      } catch (IOException e) {
        LOG.warn("Cannot save the rejected certificate {}: {}", file, e.toString());
      }
    }
    return file;
  }

  private TrustListManager trustList(String folder) {
    MemoryTrustListManager list = new MemoryTrustListManager();
    List<X509CRL> revocations = new ArrayList<>();
    list.setTrustedCertificates(certificates(folder, revocations));
    list.setIssuerCertificates(certificates("issuers", revocations));
    list.setTrustedCrls(revocations);
    return list;
  }

  /** The certificates in a folder; its revocation lists are added to the given ones. */
  private List<X509Certificate> certificates(String folder, List<X509CRL> revocations) {
    List<X509Certificate> certificates = new ArrayList<>();
    for (Path file : files(folder)) {
      try (InputStream in = Files.newInputStream(file)) {
        CertificateFactory x509 = CertificateFactory.getInstance("X.509");
        if (file.toString().toLowerCase(Locale.ROOT).endsWith(".crl")) {
          x509.generateCRLs(in).forEach(crl -> revocations.add((X509CRL) crl));
        } else {
          x509.generateCertificates(in).forEach(one -> certificates.add((X509Certificate) one));
        }
      } catch (IOException | GeneralSecurityException e) {
        LOG.warn("{} is left out of the trust list: {}", file, e.getMessage());
      }
    }
    return certificates;
  }

  private List<Path> files(String folder) {
    File[] files = directory.resolve(folder).toFile().listFiles(File::isFile);
    return files == null ? List.of() : Arrays.stream(files).map(File::toPath).toList();
  }

  private static byte[] encoded(X509Certificate certificate) throws IOException {
    try {
      return certificate.getEncoded();
    } catch (GeneralSecurityException e) {
      throw new IOException(e);
    }
  }
}
