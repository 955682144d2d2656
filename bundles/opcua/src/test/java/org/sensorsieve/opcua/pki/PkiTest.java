package org.sensorsieve.opcua.pki;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.KeyPair;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PkiTest {
  private static final X500Name AUTHORITY = new X500Name("CN=Plant authority");
  private static KeyPair authority;
  private static KeyPair device;

  @TempDir Path directory;
  private Pki pki;

  @BeforeAll
  static void makeKeys() throws Exception {
    authority = SelfSignedCertificateGenerator.generateRsaKeyPair(2048);
    device = SelfSignedCertificateGenerator.generateRsaKeyPair(2048);
  }

  @BeforeEach
  void trustTheAuthority() throws Exception {
    pki = new Pki(directory);
    Files.createDirectories(directory.resolve("trusted"));
    Files.write(directory.resolve("trusted/authority.der"), issue(0, 10).getEncoded());
    Files.writeString(directory.resolve("trusted/notes.txt"), "not a certificate");
  }

  private static Date day(int fromNow) {
    return Date.from(Instant.now().plus(Duration.ofDays(fromNow)));
  }

  private static ContentSigner signer() throws Exception {
    return new JcaContentSignerBuilder("SHA256withRSA").build(authority.getPrivate());
  }

  /** Number 0 is the authority's own certificate. */
  private static X509Certificate issue(int number, int lastDay) throws Exception {
    boolean own = number == 0;
    int usage =
        own
            ? KeyUsage.keyCertSign | KeyUsage.cRLSign
            : KeyUsage.digitalSignature
                | KeyUsage.nonRepudiation
                | KeyUsage.keyEncipherment
                | KeyUsage.dataEncipherment;
    return CertificateUtil.decodeCertificate(
        new JcaX509v3CertificateBuilder(
                AUTHORITY,
                BigInteger.valueOf(number + 1),
                day(-10),
                day(lastDay),
                own ? AUTHORITY : new X500Name("CN=Device " + number),
                (own ? authority : device).getPublic())
            .addExtension(Extension.basicConstraints, true, new BasicConstraints(own))
            .addExtension(Extension.keyUsage, false, new KeyUsage(usage))
            .build(signer())
            .getEncoded());
  }

  @Test
  void aTrustedAuthorityVouchesForACertificateUntilItIsRevoked() throws Exception {
    List<X509Certificate> first = List.of(issue(1, 10));
    assertThatThrownBy(() -> pki.checkServer(first, null, Waivers.NONE))
        .hasMessageContaining("current .crl file");

    X509v2CRLBuilder list = new X509v2CRLBuilder(AUTHORITY, day(-1)).setNextUpdate(day(5));
    Files.write(directory.resolve("trusted/authority.crl"), list.build(signer()).getEncoded());
    pki.checkServer(first, null, Waivers.NONE);
    pki.checkClient(first, null);

    list.addCRLEntry(first.get(0).getSerialNumber(), day(-1), CRLReason.keyCompromise);
    Files.write(directory.resolve("trusted/authority.crl"), list.build(signer()).getEncoded());
    assertThatThrownBy(() -> pki.checkServer(first, null, Waivers.NONE))
        .hasMessageContaining("has been revoked");
    assertThatThrownBy(() -> pki.checkClient(first, null)).isInstanceOf(UaException.class);
    pki.checkServer(List.of(issue(2, 10)), null, Waivers.NONE);
  }

  @Test
  void anExpiredCertificateIsRefusedWithItsDates() {
    assertThatThrownBy(() -> pki.checkServer(List.of(issue(1, -1)), null, Waivers.NONE))
        .hasMessageContaining("is valid only from");
  }

  @Test
  void aTrustedApplicationIsNotAUser() {
    assertThatThrownBy(() -> pki.checkUser(issue(1, 10))).isInstanceOf(UaException.class);
  }

  @Test
  void theOwnCertificateIsMadeOnceAndAnotherKeyIsRefused() throws IOException {
    Credential made = pki.own("server", List.of("plant.example", "127.0.0.1"));
    assertThat(pki.own("server", List.of())).isEqualTo(made);
    Pki other = new Pki(directory.resolve("other"));
    other.own("server", List.of());
    Files.copy(other.certificateFile(), pki.certificateFile(), StandardCopyOption.REPLACE_EXISTING);
    assertThatThrownBy(() -> pki.own("server", List.of()))
        .hasMessageContaining("is not the key of");
  }

  @Test
  void aWaiverHoldsForOneCertificateThatIsTrustedItselfAndNotRevoked() throws Exception {
    X509Certificate expired = issue(1, -1);
    X509Certificate other = issue(2, -1);
    Waivers waivers = new Waivers("opcua.", Pki.thumbprint(expired), "");
    assertThatThrownBy(() -> pki.checkServer(List.of(expired), null, waivers))
        .hasMessageContaining("is not trusted");

    pki.trust(expired);
    pki.trust(other);
    pki.checkServer(List.of(expired), null, waivers);
    assertThat(waivers.warnings(expired, null, Instant.now()))
        .singleElement()
        .asString()
        .contains("opcua.allow.expired");
    assertThatThrownBy(() -> pki.checkServer(List.of(other), null, waivers))
        .hasMessageContaining("opcua.allow.expired = " + Pki.thumbprint(other));
    assertThatThrownBy(() -> pki.checkServer(List.of(expired), "urn:other", waivers))
        .hasMessageContaining("opcua.allow.uri");

    X509v2CRLBuilder list = new X509v2CRLBuilder(AUTHORITY, day(-1)).setNextUpdate(day(5));
    list.addCRLEntry(expired.getSerialNumber(), day(-2), CRLReason.keyCompromise);
    Files.write(directory.resolve("trusted/authority.crl"), list.build(signer()).getEncoded());
    assertThatThrownBy(() -> pki.checkServer(List.of(expired), null, waivers))
        .hasMessageContaining("has been revoked");
  }

  @Test
  void aCertificateIsWarnedOfInItsLastMonth() throws Exception {
    assertThat(Waivers.NONE.warnings(issue(1, 40), null, Instant.now())).isEmpty();
    assertThat(Waivers.NONE.warnings(issue(1, 20), null, Instant.now())).hasSize(1);
  }
}
