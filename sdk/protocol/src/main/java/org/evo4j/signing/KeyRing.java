package org.evo4j.signing;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.Purpose;
import org.evo4j.identity.SecurityLevel;

/**
 * Several signers of one author. Each write is signed by one that holds a key of the purpose and level that it needs.
 *
 * <pre>{@code
 * var author = new Author(id, KeyRing.of(documentKey).with(Purpose.TRANSFER, SecurityLevel.CRITICAL, hsm));
 * }</pre>
 *
 * @since 0.2.0
 */
public final class KeyRing implements Signer {
    private final List<PrivateKeySigner> known;
    private final List<Declared> declared;

    private record Declared(Purpose purpose, SecurityLevel level, Signer signer) {}

    private KeyRing(List<PrivateKeySigner> known, List<Declared> declared) {
        this.known = known;
        this.declared = declared;
    }

    /** Returns a ring of private keys. They are told apart by their public keys. */
    public static KeyRing of(PrivateKeySigner... keys) {
        return new KeyRing(List.of(keys), List.of());
    }

    /** Returns this ring with more private keys, such as those that a write adds to the identity. */
    public KeyRing with(PrivateKeySigner... keys) {
        return new KeyRing(Stream.concat(known.stream(), Stream.of(keys)).toList(), declared);
    }

    /** Returns this ring with a signer that cannot show its public key. It is asked only for keys of this purpose and level. */
    public KeyRing with(Purpose purpose, SecurityLevel level, Signer signer) {
        return new KeyRing(
                known,
                Stream.concat(declared.stream(), Stream.of(new Declared(purpose, level, signer)))
                        .toList());
    }

    /** Not public API. Wraps each signer of the application's own that a signer is or holds. */
    public static Signer wrapping(Signer signer, UnaryOperator<Signer> wrapper) {
        if (signer instanceof KeyRing ring) {
            return new KeyRing(
                    ring.known,
                    ring.declared.stream()
                            .map(each -> new Declared(each.purpose(), each.level(), wrapping(each.signer(), wrapper)))
                            .toList());
        }
        return signer instanceof PrivateKeySigner ? signer : wrapper.apply(signer);
    }

    /** Always throws, since a digest does not say which key should sign it. */
    @Override
    public byte[] sign(byte[] digest) {
        throw new SigningException("a key ring signs only writes, which say what key they need");
    }

    /** The signer that holds a key, or that may. */
    Optional<Signer> signerOf(IdentityKey key) {
        return known.stream()
                .filter(own -> own.holds(key))
                .map(Signer.class::cast)
                .findFirst()
                .or(() -> declared.stream()
                        .filter(each -> each.purpose() == key.purpose() && each.level() == key.securityLevel())
                        .map(Declared::signer)
                        .filter(signer -> !(signer instanceof PrivateKeySigner own) || own.holds(key))
                        .findFirst());
    }

    /** Leaves out the keys. */
    @JsonValue
    @Override
    public String toString() {
        return "a ring of " + (known.size() + declared.size()) + " signers";
    }
}
