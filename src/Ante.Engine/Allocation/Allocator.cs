using System.Runtime.InteropServices;

namespace Ante.Engine.Allocation;

/// <summary>Shares contracts at one price: customers in turn, then the specialist's entitlement, then the algorithm.</summary>
internal sealed class Allocator(Tracer tracer)
{
    private readonly List<Interest> _interests = new(4 * Limits.MakersInClass);
    private readonly List<Participant> _participants = new(Limits.MakersInClass + 1);
    private Quantity _dealersBehind;

    /// <summary>A trace shows everyone who was there, also those too far back in a queue to get anything.</summary>
    public bool WantsEveryone => tracer.IsOn;

    public bool IsEmpty => _interests.Count == 0;

    public void Begin()
    {
        _interests.Clear();
        _dealersBehind = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Interest interest) => _interests.Add(interest);

    /// <summary>Counts dealers' orders toward their participant's size, though those already added can absorb the whole trade.</summary>
    public void AddDealersBehind(Quantity size) => _dealersBehind = size;

    /// <summary>
    /// Returns the interests in the order of their fills, each with what it is given. They may be unable to absorb it all.
    /// </summary>
    public ReadOnlySpan<Interest> Share(in Print print, Side side, Quantity contracts, Terms terms)
    {
        var interests = CollectionsMarshal.AsSpan(_interests);
        if (interests.Length > 1)
            interests.Sort();

        tracer.Begin(print, side, contracts, terms.ParityWeight);
        var (left, inTurn) = (contracts, 0);
        for (; inTurn < interests.Length && interests[inTurn].FillsInTurn; inTurn++)
        {
            ref var interest = ref interests[inTurn];
            interest.Rule = interest.Party == Party.Customer ? FillRule.Customer : FillRule.Taken;
            left -= interest.Given = Quantity.Min(left, interest.Size);
        }

        if (inTurn > 0)
            tracer.Step(AllocationStep.InTurn, -1, contracts.Contracts, inTurn, result: (contracts - left).Contracts);
        if (inTurn < interests.Length)
            ShareAmongParticipants(interests[inTurn..], left.Contracts, terms);
        tracer.End(interests, terms.Rule);
        return interests;
    }

    private void ShareAmongParticipants(Span<Interest> interests, long contracts, Terms terms)
    {
        var participants = Group(interests);
        if (contracts > 0)
        {
            contracts -= SpecialistEntitlement.Give(participants, contracts, terms, tracer);
            AllocationAlgorithm.Share(participants, contracts, terms.ParityWeight, tracer);
        }

        foreach (ref var interest in interests)
        {
            ref var participant = ref participants[interest.Participant];
            interest.Given = Quantity.Min(participant.Given, interest.Size);
            participant.Given -= interest.Given.Contracts;
            interest.Rule = interest.Party != Party.Specialist ? FillRule.Algorithm
                : terms.IsSmallOrder ? FillRule.SmallOrder
                : FillRule.Entitlement;
        }
    }

    private Span<Participant> Group(Span<Interest> interests)
    {
        _participants.Clear();
        foreach (ref var interest in interests)
        {
            var member = interest.Party == Party.Dealer ? -1 : interest.Member;
            var index = _participants.Count - 1;
            while (index >= 0 && _participants[index].Member != member)
                index--;
            if (index < 0)
            {
                index = _participants.Count;
                _participants.Add(new Participant(interest.Party, member) { Size = member < 0 ? _dealersBehind.Contracts : 0 });
            }

            interest.Participant = index;
            CollectionsMarshal.AsSpan(_participants)[index].Size += interest.Size.Contracts;
        }

        return CollectionsMarshal.AsSpan(_participants);
    }
}

/// <summary>What differs between allocations. <c>Rule</c> names a tier in the crowd whose fills are all reported under it.</summary>
internal readonly record struct Terms(int ParityWeight, bool IsSmallOrder = false, FillRule? Rule = null);
