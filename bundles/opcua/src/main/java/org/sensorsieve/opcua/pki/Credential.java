package org.sensorsieve.opcua.pki;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Period;
import java.util.Base64;
import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.util.CertificateUtil;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateBuilder;
import org.eclipse.milo.opcua.stack.core.util.SelfSignedCertificateGenerator;

/** A certificate, the chain behind it, and its private key. */
public record Credential(List<X509Certificate> chain, PrivateKey key) {
  private static final Pattern PEM =
      Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END PRIVATE KEY-----");

  public Credential {
    chain = List.copyOf(chain);
  }

  /** Reads a DER or PEM certificate, and an RSA key in unencrypted PKCS #8 PEM. */
  public static Credential read(Path certificateFile, Path keyFile) throws IOException {
    for (Path file : List.of(certificateFile, keyFile)) {
      if (!Files.isReadable(file)) {
        throw new IOException("cannot read " + file);
      }
    }
    Matcher pem = PEM.matcher(Files.readString(keyFile, StandardCharsets.ISO_8859_1));
    if (!pem.find()) {
      throw new IOException(
          keyFile
              + " is not an unencrypted PKCS #8 key; convert it with openssl pkcs8 -topk8 -nocrypt");
    }
    try {
      List<X509Certificate> chain =
          CertificateUtil.decodeCertificates(Files.readAllBytes(certificateFile));
      PrivateKey key =
          KeyFactory.getInstance("RSA")
              .generatePrivate(
                  new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(pem.group(1))));
      if (chain.isEmpty()
          || !(chain.get(0).getPublicKey() instanceof RSAKey certified)
          || !certified.getModulus().equals(((RSAKey) key).getModulus())) {
        throw new IOException(keyFile + " is not the key of " + certificateFile);
      }
      return new Credential(chain, key);
    } catch (UaException | GeneralSecurityException | IllegalArgumentException e) {
      throw new IOException(
          certificateFile + " and " + keyFile + " are not a certificate and its RSA key", e);
    }
  }

  /** Makes a self-signed application certificate that is good for twenty years. */
  static Credential create(String name, String uri, Collection<String> hosts) throws IOException {
    try {
      KeyPair pair = SelfSignedCertificateGenerator.generateRsaKeyPair(2048);
      SelfSignedCertificateBuilder builder =
          new SelfSignedCertificateBuilder(pair)
              .setCommonName(name)
              .setOrganization("SensorSieve")
              .setApplicationUri(uri)
              .setValidityPeriod(Period.ofYears(20));
      for (String host : hosts) {
        if (host.matches("[\\d.]+|.*:.*")) {
          builder.addIpAddress(host);
        } else {
          builder.addDnsName(host);
        }
      }
      return new Credential(List.of(builder.build()), pair.getPrivate());
    } catch (Exception e) {
      throw new IOException("cannot make a certificate: " + e.getMessage(), e);
    }
  }

  public X509Certificate certificate() {
    return chain.get(0);
  }

  public KeyPair keyPair() {
    return new KeyPair(certificate().getPublicKey(), key);
  }

  /** The application URI in the certificate, which the application must use as its own. */
  public String applicationUri() {
    return CertificateUtil.getSanUri(certificate()).orElse("urn:sensorsieve:application");
  }

  @Override
  public String toString() {
    return certificate().getSubjectX500Principal().getName();
  }
}
