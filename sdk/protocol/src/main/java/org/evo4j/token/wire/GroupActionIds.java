package org.evo4j.token.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.ByteReader;
import org.evo4j.codec.ByteWriter;
import org.evo4j.codec.Hashes;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenAction.Burn;
import org.evo4j.token.TokenAction.ConfigUpdate;
import org.evo4j.token.TokenAction.Mint;
import org.evo4j.token.TokenAction.SetPrice;
import org.evo4j.token.TokenChange;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenPrice;
import org.evo4j.value.Value;

/** Derives the id under which a group collects signatures for a proposal. */
public final class GroupActionIds {
    private GroupActionIds() {}

    /** The id that nodes of this protocol expect of the transition as a proposal. */
    public static Identifier of(TokenTransition proposal, ProtocolVersion protocol) {
        ByteWriter out = new ByteWriter()
                .raw(("action_token_" + label(proposal.operation())).getBytes(UTF_8))
                .identifier(proposal.tokenId())
                .identifier(proposal.ownerId())
                .fixed(proposal.nonce(), 8);
        TokenAction action = proposal.action();
        if (action instanceof Mint mint) {
            out.fixed(mint.amount(), 8);
        } else if (action instanceof Burn burn) {
            out.fixed(burn.amount(), 8);
        } else if (action instanceof SetPrice offer) {
            offer.price().ifPresent(price -> writePrice(out, price, protocol));
        } else if (action instanceof ConfigUpdate update) {
            writeChange(out, update.change(), protocol);
        } else {
            TokenCodec.writeAction(out, action);
        }
        return Identifier.of(Hashes.doubleSha256(out.toArray()));
    }

    private static String label(TokenOperation operation) {
        return switch (operation) {
            case MINT, BURN, FREEZE, UNFREEZE -> operation.historyType();
            case DESTROY_FROZEN_FUNDS -> "destroy";
            case EMERGENCY_ACTION -> "emergency_action";
            case CONFIG_UPDATE -> "config_update";
            case SET_PRICE -> "set_price_for_direct_purchase";
            case TRANSFER, CLAIM, PURCHASE ->
                throw new IllegalArgumentException("a group cannot do a " + operation.label());
        };
    }

    private static void writePrice(ByteWriter out, TokenPrice price, ProtocolVersion protocol) {
        if (!protocol.groupActionIdCoversValue()) {
            out.fixed(price.tiers().values().stream().findFirst().orElse(0L), 8);
            return;
        }
        // Here alone, each number is little-endian after its marker.
        TokenCodec.priceNumbers(price).forEach(number -> {
            byte[] bigEndian = new ByteWriter().uint(number).toArray();
            out.u8(bigEndian[0]);
            for (int i = bigEndian.length - 1; i > 0; i--) {
                out.u8(bigEndian[i]);
            }
        });
    }

    /** The value has no mark of presence, and its numbers have their full width. */
    private static void writeChange(ByteWriter out, TokenChange change, ProtocolVersion protocol) {
        ByteReader in = new ByteReader(change.bytes().toArray(), "token change");
        TokenSetting setting = TokenSetting.read(in);
        out.u8(setting.tag());
        Value value = change.value();
        if (!protocol.groupActionIdCoversValue() || value instanceof Value.Null) {
            return;
        }
        if (value.asInteger().isPresent()) {
            out.fixed(value.asInteger().get().longValue(), setting.name().equals("mainControlGroup") ? 2 : 8);
        } else if (value instanceof Value.Id id) {
            out.identifier(id.value());
        } else if (value.get("position").isPresent()) {
            out.u8(in.u8()).fixed(in.u16(), 2);
        } else {
            out.raw(in.raw(in.remaining()));
        }
    }
}
