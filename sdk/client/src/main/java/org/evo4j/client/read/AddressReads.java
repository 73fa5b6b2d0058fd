package org.evo4j.client.read;

import com.google.protobuf.ByteString;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.proof.InvalidProofException;
import org.evo4j.proto.AddressEntry;
import org.evo4j.proto.AddressList;
import org.evo4j.proto.IdsRequest;
import org.evo4j.verify.AddressClaims;

/** The reads of Platform addresses. */
public final class AddressReads {
    /** The most that nodes answer at once. */
    private static final int MAX_ADDRESSES = 100;

    private AddressReads() {}

    public static Read<Optional<AddressInfo>> address(PlatformAddress address) {
        return address(address, found -> found);
    }

    /** Reads one address, and gives a part of the answer. */
    static <T> Read<T> address(PlatformAddress address, Function<Optional<AddressInfo>, T> part) {
        return Reads.byId(
                Method.ADDRESS,
                () -> "address " + address,
                address.bytes(),
                null,
                AddressClaims.address(address).map(part),
                reply -> part.apply(plain(List.of(AddressEntry.parseFrom(reply.plain(ByteString.class))), address)));
    }

    /** Those that exist, of 1 to 100 addresses, all as of one block. */
    public static Read<Map<PlatformAddress, AddressInfo>> addresses(Collection<PlatformAddress> addresses) {
        List<PlatformAddress> asked = addresses.stream().distinct().sorted().toList();
        if (asked.isEmpty() || asked.size() > MAX_ADDRESSES) {
            throw new IllegalArgumentException(
                    "one answer holds 1 to " + MAX_ADDRESSES + " addresses, not " + asked.size());
        }
        List<ByteString> ids =
                asked.stream().map(address -> Reads.wire(address.bytes())).toList();
        return new Read<>(
                Method.ADDRESSES,
                () -> asked.size() == 1 ? "address " + asked.get(0) : asked.size() + " addresses",
                null,
                (protocol, prove) -> new Question<>(
                        IdsRequest.newBuilder()
                                .setV0(IdsRequest.V0.newBuilder().addAllIds(ids).setProve(prove))
                                .build(),
                        AddressClaims.addresses(asked),
                        reply -> plain(AddressList.parseFrom(reply.plain(ByteString.class)), asked)));
    }

    private static Map<PlatformAddress, AddressInfo> plain(AddressList list, List<PlatformAddress> asked) {
        Map<PlatformAddress, AddressInfo> found = new LinkedHashMap<>();
        asked.forEach(address -> plain(list.getEntriesList(), address).ifPresent(info -> found.put(address, info)));
        return Collections.unmodifiableMap(found);
    }

    /** Nodes list absent addresses too, so one that is left out is not taken as absent. */
    private static Optional<AddressInfo> plain(List<AddressEntry> entries, PlatformAddress address) {
        ByteString bytes = Reads.wire(address.bytes());
        AddressEntry entry = entries.stream()
                .filter(each -> each.getAddress().equals(bytes))
                .findFirst()
                .orElseThrow(() -> new InvalidProofException("the answer leaves out address " + address));
        return entry.hasInfo()
                ? Optional.of(new AddressInfo(
                        entry.getInfo().getBalance(),
                        Integer.toUnsignedLong(entry.getInfo().getNonce())))
                : Optional.empty();
    }
}
