package org.sensorsieve.opcua.pki;

import java.security.cert.X509Certificate;
import org.eclipse.milo.opcua.stack.core.UaException;

/** We refuse a peer's certificate. The message gives its thumbprint, the flaw and the cure. */
@SuppressWarnings("serial")
public final class RefusedCertificate extends UaException {
  private final X509Certificate certificate;

  RefusedCertificate(long code, String role, X509Certificate certificate, String flaw) {
    super(
        code,
        "the %s's certificate with SHA-1 thumbprint %s %s"
            .formatted(role, Pki.thumbprint(certificate), flaw));
    this.certificate = certificate;
  }

  public X509Certificate certificate() {
    return certificate;
  }
}
