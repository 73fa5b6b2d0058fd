package org.evo4j.token.wire;

import java.util.Optional;
import org.evo4j.Bytes;
import org.evo4j.DecodeException;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;

/** A token transition with its signature. */
public record SignedToken(TokenTransition transition, long keyId, Bytes signature) {
    /** Gives nothing for bytes of another kind, or that do not decode: they may be of a newer version. */
    public static Optional<SignedToken> fromBytes(byte[] bytes) {
        ByteReader in = new ByteReader(bytes, "token transition");
        try {
            Optional<SignedToken> signed =
                    TokenCodec.read(in).map(transition -> new SignedToken(transition, in.u32(), in.bytes()));
            return signed.filter(any -> in.remaining() == 0);
        } catch (DecodeException | UpgradeRequiredException opaque) {
            return Optional.empty();
        }
    }

    public byte[] toBytes() {
        return new ByteWriter()
                .raw(transition.signableBytes())
                .uint(keyId)
                .bytes(signature)
                .toArray();
    }
}
