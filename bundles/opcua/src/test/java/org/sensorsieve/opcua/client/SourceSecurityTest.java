package org.sensorsieve.opcua.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sensorsieve.opcua.Fixtures.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.eclipse.milo.opcua.sdk.server.identity.Identity;
import org.eclipse.milo.opcua.stack.core.StatusCodes;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.eclipse.milo.opcua.stack.core.security.SecurityPolicy;
import org.eclipse.milo.opcua.stack.core.types.enumerated.MessageSecurityMode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.sensorsieve.opcua.Fixtures;
import org.sensorsieve.opcua.pki.Pki;
import org.sensorsieve.opcua.session.Access;
import org.sensorsieve.opcua.session.Failures;

class SourceSecurityTest extends SourceCase {
  private Path ours;
  private Path theirs;

  @BeforeEach
  void secureTheHost() {
    ours = Fixtures.home(directory).client();
    theirs = directory.resolve("host");
    host.pki = new Pki(theirs);
    host.modes = List.of(MessageSecurityMode.Sign, MessageSecurityMode.SignAndEncrypt);
  }

  private void exchangeCertificates() throws IOException {
    new Pki(ours).own("client", List.of("localhost"));
    host.pki.own("server", List.of("localhost"));
    Files.copy(host.pki.certificateFile(), ours.resolve("trusted/host.der"));
    Files.copy(new Pki(ours).certificateFile(), theirs.resolve("trusted/sieve.der"));
  }

  private String passwordFile(String password) throws IOException {
    return "file:" + Files.writeString(directory.resolve("password"), "\uFEFF" + password + "\r\n");
  }

  @Test
  void followingTheMessagesLeadsToAnEncryptedLinkAndAChangedCertificateIsRefused()
      throws Exception {
    host.start();
    open();
    awaitOutage(
        "is not trusted", "move " + ours.resolve("rejected"), "to " + ours.resolve("trusted"));
    Fixtures.trustRejected(ours, "trusted");
    awaitOutage("refuses our certificate", new Pki(ours).certificateFile().toString());
    Fixtures.trustRejected(theirs, "trusted");
    awaitLink();
    assertThat(host.sessions().get(0).getEndpoint().getSecurityMode())
        .isEqualTo(MessageSecurityMode.SignAndEncrypt);

    host.close();
    eventually().until(() -> !feed.up);
    Files.delete(host.pki.certificateFile());
    host.start();
    String thumbprint =
        HexFormat.of()
            .formatHex(
                MessageDigest.getInstance("SHA-1")
                    .digest(Files.readAllBytes(host.pki.certificateFile())));
    awaitOutage("thumbprint " + thumbprint, "is not trusted", thumbprint + ".der");
    assertThat(host.sessions()).isEmpty();
  }

  @Test
  void aPasswordFromAFileLogsInOnASignedChannelAndIsInNoMessage() throws Exception {
    exchangeCertificates();
    host.start();
    open("security", "sign", "user", "sieve", "password", passwordFile("hunter2"));
    awaitOutage("refuses the login", "opcua.user");
    passwordFile(TestHost.PASSWORD);
    awaitLink();
    assertThat(host.sessions())
        .anySatisfy(
            session -> {
              assertThat(session.getClientUserId()).isEqualTo("sieve");
              assertThat(session.getEndpoint().getSecurityMode())
                  .isEqualTo(MessageSecurityMode.Sign);
            });
    assertThat(feed.outages.toString()).doesNotContain("hunter2");
  }

  @Test
  void aUsersCertificateLogsIn() throws Exception {
    exchangeCertificates();
    Pki user = new Pki(directory.resolve("user"));
    user.own("user", List.of());
    connect(
        "user.certificate", user.certificateFile().toString(),
        "user.key", user.certificateFile().resolveSibling("key.pem").toString());
    assertThat(host.sessions().get(0).getIdentity()).isInstanceOf(Identity.X509UserIdentity.class);
  }

  @Test
  void neitherAPasswordNorAChannelThatShouldBeEncryptedGoesInTheClear() throws Exception {
    host.modes = List.of(MessageSecurityMode.None);
    host.passwordPolicy = SecurityPolicy.None;
    host.start();
    open("user", "sieve", "password", passwordFile(TestHost.PASSWORD));
    awaitOutage("no endpoint fits", "UserName login", "offers [None/None");
    open("security", "encrypt");
    awaitOutage("no endpoint fits opcua.security = encrypt");
    assertThat(host.sessions()).isEmpty();
  }

  @Test
  void aPasswordInTheConfigurationIsRefusedWithoutBeingRepeated() {
    assertThatThrownBy(() -> open("user", "sieve", "password", "hunter2"))
        .hasMessageContainingAll("opcua.password", "file:PATH", "env:VARIABLE")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aPasswordGoesUnderADeprecatedPolicyOnlyIfAKeyAllowsItAndThenWithAWarning() throws Exception {
    exchangeCertificates();
    host.modes = List.of(MessageSecurityMode.None);
    host.passwordPolicy = SecurityPolicy.Basic128Rsa15;
    host.start();
    String password = passwordFile(TestHost.PASSWORD);
    open("user", "sieve", "password", password);
    awaitOutage("UserName (Basic128Rsa15)", "opcua.allow.deprecated = true");
    assertThat(host.sessions()).isEmpty();

    open("user", "sieve", "password", password, "allow.deprecated", "true");
    awaitWarning("deprecated security policy");
  }

  @Test
  void aCheckOfOurOwnThatFailsIsNotBlamedOnOurCertificate() {
    Access access = ServerSurvey.access(Map.of("endpoint", host.url(), "folder", "Deck"), ours);
    UaException local = new UaException(StatusCodes.Bad_SecurityChecksFailed, "no such signature");
    assertThat(Failures.atOpening(access, local))
        .contains("the server's answer fails our security checks", "no such signature")
        .doesNotContain("our certificate");
  }
}
