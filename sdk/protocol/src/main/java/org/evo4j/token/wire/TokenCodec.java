package org.evo4j.token.wire;

import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenAction.Burn;
import org.evo4j.token.TokenAction.Claim;
import org.evo4j.token.TokenAction.ConfigUpdate;
import org.evo4j.token.TokenAction.DestroyFrozenFunds;
import org.evo4j.token.TokenAction.Distribution;
import org.evo4j.token.TokenAction.EncryptedNote;
import org.evo4j.token.TokenAction.Freeze;
import org.evo4j.token.TokenAction.Mint;
import org.evo4j.token.TokenAction.OnIdentity;
import org.evo4j.token.TokenAction.Purchase;
import org.evo4j.token.TokenAction.SetPaused;
import org.evo4j.token.TokenAction.SetPrice;
import org.evo4j.token.TokenAction.Transfer;
import org.evo4j.token.TokenAction.Unfreeze;
import org.evo4j.token.TokenChange;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenPrice;

/** The signable bytes of a token batch, and the price schedule, which the state holds too. */
public final class TokenCodec {
    /** A batch, in the version that can hold tokens. */
    private static final Bytes BATCH = Bytes.fromHex("0201");

    /** One member, which is a token's. */
    private static final Bytes ONE_TOKEN = Bytes.fromHex("0101");

    /** By their numbers on the wire. */
    private static final List<TokenOperation> OPERATIONS = List.of(TokenOperation.values());

    private static final List<Distribution> DISTRIBUTIONS = List.of(Distribution.values());

    private TokenCodec() {}

    /** Gives nothing for another kind of transition. */
    static Optional<TokenTransition> read(ByteReader in) {
        if (!in.bytes(BATCH.size()).equals(BATCH)) {
            return Optional.empty();
        }
        Identifier owner = in.identifier();
        if (!in.bytes(ONE_TOKEN.size()).equals(ONE_TOKEN)) {
            return Optional.empty();
        }
        TokenOperation operation = OPERATIONS.get(in.tag("token operation", OPERATIONS.size() - 1));
        in.tag("token transition version", 0);
        in.tag("token transition base version", 0);
        long nonce = in.u64();
        int position = in.u16();
        Identifier contract = in.identifier();
        Identifier token = in.identifier();
        Optional<GroupSignature> group =
                in.optional(from -> new GroupSignature(from.u16(), from.identifier(), from.bool()));
        TokenAction action = readAction(in, operation);
        Optional<String> note = action instanceof Purchase ? Optional.empty() : in.optional(ByteReader::string);
        if (action instanceof Transfer plain) {
            action = new Transfer(
                    plain.recipientId(),
                    plain.amount(),
                    in.optional(TokenCodec::readNote),
                    in.optional(TokenCodec::readNote));
        }
        return Optional.of(new TokenTransition(owner, contract, position, token, nonce, group, action, note, in.u16()));
    }

    /** Reads the fields before the note. */
    private static TokenAction readAction(ByteReader in, TokenOperation operation) {
        return switch (operation) {
            case BURN -> new Burn(in.u64());
            case MINT -> new Mint(in.optional(ByteReader::identifier), in.u64());
            case TRANSFER -> {
                long amount = in.u64();
                yield new Transfer(in.identifier(), amount);
            }
            case FREEZE -> new Freeze(in.identifier());
            case UNFREEZE -> new Unfreeze(in.identifier());
            case DESTROY_FROZEN_FUNDS -> new DestroyFrozenFunds(in.identifier());
            case CLAIM -> new Claim(DISTRIBUTIONS.get(in.tag("token distribution", DISTRIBUTIONS.size() - 1)));
            case EMERGENCY_ACTION -> new SetPaused(in.tag("emergency action", 1) == 0);
            case CONFIG_UPDATE -> {
                int start = in.position();
                TokenSetting.read(in).layout().read(in);
                yield new ConfigUpdate(TokenChange.fromBytes(in.since(start)));
            }
            case PURCHASE -> new Purchase(in.u64(), in.u64());
            case SET_PRICE -> new SetPrice(in.optional(TokenCodec::readPrice));
        };
    }

    private static EncryptedNote readNote(ByteReader in) {
        return new EncryptedNote(in.u32(), in.u32(), in.bytes());
    }

    public static TokenPrice readPrice(ByteReader in) {
        return in.tag("price schedule", 1) == 0
                ? TokenPrice.of(in.u64())
                : TokenPrice.of(in.map(ByteReader::u64, ByteReader::u64));
    }

    static byte[] write(TokenTransition transition) {
        TokenAction action = transition.action();
        ByteWriter out = new ByteWriter()
                .raw(BATCH)
                .identifier(transition.ownerId())
                .raw(ONE_TOKEN)
                .uint(OPERATIONS.indexOf(action.operation()))
                .uint(0) // the operation's version
                .uint(0) // that of its base
                .uint(transition.nonce())
                .uint(transition.position())
                .identifier(transition.contractId())
                .identifier(transition.tokenId())
                .optional(
                        transition.group(),
                        (to, group) -> to.uint(group.position())
                                .identifier(group.actionId())
                                .bool(group.proposer()));
        writeAction(out, action);
        if (!(action instanceof Purchase)) {
            out.optional(transition.note(), ByteWriter::string);
        }
        if (action instanceof Transfer transfer) {
            out.optional(transfer.sharedNote(), TokenCodec::writeNote)
                    .optional(transfer.privateNote(), TokenCodec::writeNote);
        }
        return out.uint(transition.userFeeIncrease()).toArray();
    }

    /** Writes the fields before the note. */
    static ByteWriter writeAction(ByteWriter out, TokenAction action) {
        return switch (action.operation()) {
            case BURN -> out.uint(((Burn) action).amount());
            case MINT ->
                out.optional(((Mint) action).recipientId(), ByteWriter::identifier)
                        .uint(((Mint) action).amount());
            case TRANSFER -> out.uint(((Transfer) action).amount()).identifier(((Transfer) action).recipientId());
            case FREEZE, UNFREEZE, DESTROY_FROZEN_FUNDS -> out.identifier(((OnIdentity) action).identityId());
            case CLAIM -> out.uint(number(((Claim) action).distribution()));
            case EMERGENCY_ACTION -> out.uint(number((SetPaused) action));
            case CONFIG_UPDATE -> out.raw(((ConfigUpdate) action).change().bytes());
            case PURCHASE -> out.uint(((Purchase) action).amount()).uint(((Purchase) action).maxCredits());
            case SET_PRICE -> out.optional(((SetPrice) action).price(), (to, price) -> to.raw(priceBytes(price)));
        };
    }

    static int number(Distribution distribution) {
        return DISTRIBUTIONS.indexOf(distribution);
    }

    static int number(SetPaused action) {
        return action.paused() ? 0 : 1;
    }

    private static void writeNote(ByteWriter out, EncryptedNote note) {
        out.uint(note.firstKeyIndex()).uint(note.secondKeyIndex()).bytes(note.bytes());
    }

    public static Bytes priceBytes(TokenPrice price) {
        ByteWriter out = new ByteWriter();
        priceNumbers(price).forEach(out::uint);
        return Bytes.of(out.toArray());
    }

    /** A schedule is a row of numbers: its form, and then the price, or the count of tiers and each tier. */
    static LongStream priceNumbers(TokenPrice price) {
        return price.flat()
                ? LongStream.of(0, price.tiers().firstEntry().getValue())
                : LongStream.concat(
                        LongStream.of(1, price.tiers().size()),
                        price.tiers().entrySet().stream()
                                .flatMapToLong(tier -> LongStream.of(tier.getKey(), tier.getValue())));
    }
}
