package org.sensorsieve.opcua.pki;

import java.net.URI;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.util.validation.CertificateValidationUtil;
import org.jspecify.annotations.Nullable;

/**
 * Flaws that are put up with in a server's certificate. Each is waived for one certificate, named
 * by its thumbprint, and that certificate must still be trusted.
 *
 * @param keys what the keys start with, for messages
 * @param expired the certificate whose dates do not count, or empty text
 * @param uri the certificate that need not hold its server's application URI, or empty text
 */
public record Waivers(String keys, String expired, String uri) {
  public static final String EXPIRED = "allow.expired";
  public static final String URI = "allow.uri";
  public static final Waivers NONE = new Waivers("opcua.", "", "");

  /** Time enough to have a certificate renewed in a plant. */
  private static final Duration NOTICE = Duration.ofDays(30);

  /** What should be put right about a certificate that is in use. */
  public List<String> warnings(
      X509Certificate certificate, @Nullable String applicationUri, Instant now) {
    List<String> warnings = new ArrayList<>();
    Instant end = certificate.getNotAfter().toInstant();
    if (coversDates(certificate)) {
      if (!isCurrent(certificate, now)) {
        warnings.add(
            "the server's certificate %s, and is used only because of %s%s; renew it"
                .formatted(dates(certificate), keys, EXPIRED));
      }
    } else if (now.plus(NOTICE).isAfter(end)) {
      warnings.add(
          "the server's certificate ends on %s, and no new session opens after that; renew it"
              .formatted(end));
    }
    if (!holdsUri(certificate, applicationUri)) {
      warnings.add(
          "the server's certificate %s, and is used only because of %s%s; renew it"
              .formatted(lacksUri(applicationUri), keys, URI));
    }
    return warnings;
  }

  boolean coversDates(X509Certificate certificate) {
    return !expired.isEmpty() && expired.equals(Pki.thumbprint(certificate));
  }

  /** Refuses a flaw that is not waived. */
  void check(X509Certificate certificate, @Nullable String applicationUri)
      throws RefusedCertificate {
    String thumbprint = Pki.thumbprint(certificate);
    if (!isCurrent(certificate, Instant.now()) && !coversDates(certificate)) {
      throw new RefusedCertificate(
          StatusCodes.Bad_CertificateTimeInvalid,
          "server",
          certificate,
          "%s; renew it or check the clock, or put up with it by %s%s = %s"
              .formatted(dates(certificate), keys, EXPIRED, thumbprint));
    }
    if (!holdsUri(certificate, applicationUri) && !uri.equals(thumbprint)) {
      throw new RefusedCertificate(
          StatusCodes.Bad_CertificateUriInvalid,
          "server",
          certificate,
          "%s; renew it, or put up with it by %s%s = %s"
              .formatted(lacksUri(applicationUri), keys, URI, thumbprint));
    }
  }

  static boolean isCurrent(X509Certificate certificate, Instant now) {
    return !now.isBefore(certificate.getNotBefore().toInstant())
        && !now.isAfter(certificate.getNotAfter().toInstant());
  }

  static String dates(X509Certificate certificate) {
    return "is valid only from %s to %s"
        .formatted(certificate.getNotBefore().toInstant(), certificate.getNotAfter().toInstant());
  }

  static String lacksUri(@Nullable String applicationUri) {
    return "does not hold the application's URI '" + applicationUri + "'";
  }

  private static boolean holdsUri(X509Certificate certificate, @Nullable String applicationUri) {
    try {
      if (applicationUri != null) {
        CertificateValidationUtil.checkApplicationUri(certificate, applicationUri);
      }
      return true;
    } catch (UaException e) {
      return false;
    }
  }
}
