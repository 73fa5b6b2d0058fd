package org.evo4j.client.read;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Function;
import org.evo4j.Identifier;
import org.evo4j.proto.SignerList;
import org.evo4j.proto.TokenBalanceList;
import org.evo4j.proto.TokenContractInfo;
import org.evo4j.proto.TokenInfoList;
import org.evo4j.proto.TokenPriceList;
import org.evo4j.proto.TokenStatusList;
import org.evo4j.proto.TokenSupply;
import org.evo4j.token.TokenPrice;
import org.evo4j.verify.TokenClaims;

/** The unproved answers about tokens. Nodes leave out the ids of a token that they have no tree for, so those are absent. */
final class PlainTokens {
    private PlainTokens() {}

    static Map<Identifier, Long> balances(ParsedResponse reply, List<Identifier> asked)
            throws InvalidProtocolBufferException {
        return byId(
                TokenBalanceList.parseFrom(plain(reply)).getEntriesList(),
                asked,
                TokenBalanceList.Entry::getId,
                TokenBalanceList.Entry::getBalance);
    }

    static Map<Identifier, Boolean> frozen(ParsedResponse reply, List<Identifier> asked)
            throws InvalidProtocolBufferException {
        return byId(
                TokenInfoList.parseFrom(plain(reply)).getEntriesList(),
                asked,
                TokenInfoList.Entry::getId,
                entry -> entry.getInfo().getFrozen());
    }

    static boolean paused(ParsedResponse reply, Identifier token) throws InvalidProtocolBufferException {
        return byId(
                        TokenStatusList.parseFrom(plain(reply)).getEntriesList(),
                        List.of(token),
                        TokenStatusList.Entry::getId,
                        TokenStatusList.Entry::getPaused)
                .getOrDefault(token, false);
    }

    static Optional<TokenPrice> price(ParsedResponse reply, Identifier token) throws InvalidProtocolBufferException {
        return byId(
                        TokenPriceList.parseFrom(plain(reply)).getEntriesList(),
                        List.of(token),
                        TokenPriceList.Entry::getId,
                        PlainTokens::price)
                .getOrDefault(token, Optional.empty());
    }

    static OptionalLong supply(ParsedResponse reply) throws InvalidProtocolBufferException {
        return OptionalLong.of(TokenSupply.parseFrom(plain(reply)).getSupply());
    }

    static Optional<TokenClaims.ContractInfo> contractInfo(ParsedResponse reply) throws InvalidProtocolBufferException {
        if (reply.plain() == null) {
            return Optional.empty();
        }
        TokenContractInfo info = TokenContractInfo.parseFrom(plain(reply));
        return Optional.of(new TokenClaims.ContractInfo(QueryMessages.id(info.getContractId()), info.getPosition()));
    }

    static Map<Identifier, Long> signers(ParsedResponse reply) throws InvalidProtocolBufferException {
        Map<Identifier, Long> powers = new TreeMap<>();
        for (SignerList.Entry signer : SignerList.parseFrom(plain(reply)).getEntriesList()) {
            powers.put(QueryMessages.id(signer.getId()), Integer.toUnsignedLong(signer.getPower()));
        }
        return Collections.unmodifiableMap(powers);
    }

    private static Optional<TokenPrice> price(TokenPriceList.Entry entry) {
        if (!entry.hasTiered()) {
            return entry.hasFixed() ? Optional.of(TokenPrice.of(entry.getFixed())) : Optional.empty();
        }
        Map<Long, Long> tiers = new HashMap<>();
        entry.getTiered().getTiersList().forEach(tier -> tiers.put(tier.getLeastAmount(), tier.getCredits()));
        return Optional.of(TokenPrice.of(tiers));
    }

    private static <E, T> Map<Identifier, T> byId(
            List<E> entries, List<Identifier> asked, Function<E, ByteString> id, Function<E, T> value) {
        Map<Identifier, T> found = new HashMap<>();
        entries.forEach(entry -> found.put(QueryMessages.id(id.apply(entry)), value.apply(entry)));
        found.keySet().retainAll(asked);
        return found;
    }

    private static ByteString plain(ParsedResponse reply) {
        return reply.plain(ByteString.class);
    }
}
