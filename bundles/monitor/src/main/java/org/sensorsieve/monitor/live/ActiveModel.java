package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.sensorsieve.core.control.StoredVersion;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.host.SharedServices;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.store.ModelStore;

/** The model in use: the store's active version, which the {@code model} key or a user changes. */
final class ActiveModel {
  /**
   * A version, its model, and that model's groups, which keep their identity while they are
   * unchanged.
   */
  record Loaded(StoredVersion version, Model model, List<Model> groups) {
    Loaded(StoredVersion version, Model model) {
      this(version, model, model.groups());
    }
  }

  private static final long RETRY = 5_000_000_000L;

  private final ModelStore store;
  private final SharedServices services;
  private final StatusBoard board;
  private volatile Optional<Loaded> model = Optional.empty();
  private Optional<String> refusal = Optional.empty();
  private Optional<Path> named = Optional.empty();
  private boolean settled;
  private long triedAt;

  ActiveModel(ModelStore store, SharedServices services, StatusBoard board) {
    this.store = store;
    this.services = services;
    this.board = board;
  }

  Optional<Model> model() {
    return model.map(Loaded::model);
  }

  Optional<Loaded> loaded() {
    return model;
  }

  /** The same list for as long as a version is active; empty without one. */
  List<Model> groups() {
    return model.map(Loaded::groups).orElse(List.of());
  }

  /**
   * Whether groups may be learnt unasked: not if a file is named, nor while a later version is
   * passed over.
   */
  synchronized boolean mayGrow() {
    return lacking()
        || (named.isEmpty()
            && model.isPresent()
            && store.versions().stream()
                .allMatch(other -> other.version() <= model.get().version().version()));
  }

  /** Why the model that should be in use cannot be. */
  synchronized Optional<String> refusal() {
    return refusal;
  }

  /** Whether there is no model to be had but by learning one. */
  synchronized boolean lacking() {
    return named.isEmpty() && store.active().isEmpty();
  }

  /** Loads what the key and the store name, unless that is done. */
  synchronized void follow(Optional<Path> file) {
    if (!file.equals(named)) {
      named = file;
      settled = false;
      refusal = Optional.empty();
    }
    Optional<ModelService> service = services.modelServices().any();
    if (settled
        || service.isEmpty()
        || (refusal.isPresent() && services.time().nanos() - triedAt < RETRY)) {
      return;
    }
    triedAt = services.time().nanos();
    try {
      if (file.isPresent()) {
        adopt(file.get(), service.get());
      }
      if (model.isEmpty() && store.active().isPresent()) {
        int version = store.active().getAsInt();
        model = Optional.of(new Loaded(stored(version), load(version, service.get())));
      }
      settled = true;
      refusal = Optional.empty();
    } catch (InputException e) {
      refusal = Optional.of(Wording.cause(e));
    }
  }

  synchronized void activate(int version, String user) {
    activate(version, user, List.of());
  }

  /**
   * Activates a version that was made of the given groups. Those that the active version has too go
   * on undisturbed.
   */
  synchronized void activate(int version, String user, List<Model> made) {
    if (store.versions().stream().noneMatch(stored -> stored.version() == version)) {
      throw new InputException(
          "There is no model version "
              + version
              + ". The versions are: "
              + store.versions().stream()
                  .map(v -> String.valueOf(v.version()))
                  .collect(Collectors.joining(", "))
              + ".");
    }
    ModelService service =
        services
            .modelServices()
            .any()
            .orElseThrow(() -> new InputException("The model service is not running."));
    try {
      Model loaded = load(version, service);
      List<Model> groups = new ArrayList<>(loaded.groups());
      for (int g = 0; g < Math.min(groups.size(), made.size()); g++) {
        if (isActive(made.get(g))) {
          groups.set(g, made.get(g));
        }
      }
      use(version, loaded, groups, store.imported(), user);
    } catch (IOException e) {
      throw new InputException(
          "Version " + version + " cannot be activated: " + Wording.cause(e), e);
    }
  }

  /** Stores a model as a new version. */
  synchronized int add(Model learnt, ModelService service, String note) throws IOException {
    return store.add(learnt, service, services.time().now(), note);
  }

  /** A file is imported once, so a later rollback holds although the key still names the file. */
  private void adopt(Path file, ModelService service) {
    String prefix = "The key \"model\" names " + file;
    if (!Files.isRegularFile(file)) {
      throw new InputException(
          prefix + ", which is not a file. Make one with 'sieve train', or remove the key.");
    }
    try {
      String digest = digest(file);
      if (!digest.equals(store.imported())) {
        Model loaded = service.load(file);
        use(add(loaded, service, "From " + file + "."), loaded, loaded.groups(), digest, "");
      }
    } catch (IOException | RuntimeException e) {
      throw new InputException(prefix + ", which cannot be taken in: " + Wording.cause(e), e);
    }
  }

  @SuppressWarnings("ReferenceEquality") // Models are large.
  private boolean isActive(Model group) {
    return groups().stream().anyMatch(active -> active == group);
  }

  private void use(int version, Model loaded, List<Model> groups, String imported, String user)
      throws IOException {
    store.activate(version, imported);
    board.note("", "model activated", user, "Version " + version + ". " + stored(version).note());
    model = Optional.of(new Loaded(stored(version), loaded, List.copyOf(groups)));
    refusal = Optional.empty();
  }

  private StoredVersion stored(int version) {
    return store.versions().stream().filter(v -> v.version() == version).findAny().orElseThrow();
  }

  private Model load(int version, ModelService service) {
    try {
      return service.load(store.file(version));
    } catch (RuntimeException e) {
      throw new InputException(
          "Model version "
              + version
              + " cannot be loaded: "
              + Wording.cause(e)
              + " Activate another version, or train.",
          e);
    }
  }

  private static String digest(Path file) throws IOException {
    try (DigestInputStream in =
        new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
      in.transferTo(OutputStream.nullOutputStream());
      return HexFormat.of().formatHex(in.getMessageDigest().digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
