namespace Ante.Chains;

/// <summary>
/// Finds the quotes in JSON of any shape. A quote is an object with a bid or an offer. What it does not say of its series comes from the
/// objects and keys around it.
/// </summary>
internal sealed class JsonLayout(ChainTable table, string name, ImportNotes notes)
{
    /// <summary>An object with more members is no record, but a collection of them.</summary>
    private const int MaxFields = 1000;

    private const int MaxParts = 16;

    private readonly JsonNames _names = new();
    private readonly QuoteCellReader _cells = new();
    private readonly HashSet<string> _pathsOfQuotes = [];
    private readonly Dictionary<string, QuoteList> _unquoted = [];
    private QuoteColumns? _lastColumns;
    private (bool Bid, bool Ask) _found;
    private string? _nameless;
    private string? _pathWithoutTicker;
    private int _records;
    private int? _line;

    public void Read(IEnumerable<JsonMember> values)
    {
        notes.CountsRecords = true;
        if (values.Take(2).ToArray() is [var only])
            Visit(only.Value, new JsonScope());
        else
            VisitItems(values, new JsonScope());
        Finish();
    }

    /// <summary>Reads a table whose cells hold objects.</summary>
    public void Read(string[] header, IEnumerable<Row> rows)
    {
        foreach (var row in rows)
        {
            _line = row.Line;
            VisitRow([.. row.Cells.Select(JsonValue.OfCell)], header, new JsonScope { IsRepeated = true });
        }

        Finish();
    }

    private int NextLine() => _line ?? ++_records;

    private void Finish()
    {
        if (_found != (true, true))
        {
            throw new FormatException(_found == (false, false) && _nameless is not null
                ? $"{name}: its bids and offers have no strike or option symbol beside or above them, as in: {_nameless}"
                : $"{name}: no object in it has a bid, an offer and a strike or symbol");
        }

        // Some sources leave out the prices of a series that has none. Elsewhere in the file, a series is only mentioned.
        foreach (var (path, quotes) in _unquoted)
        {
            foreach (var quote in quotes)
            {
                if (_pathsOfQuotes.Contains(path))
                    table.Quotes.Add(quote);
                else
                    notes.LeaveOut("with neither a bid nor an offer", quote.Line, $"strike {StrikeOf(quote)}");
            }
        }
    }

    private static string StrikeOf(QuoteCells quote) => quote.Symbol is { } symbol ? $"{symbol.Strike}" : quote.Strike;

    private void Visit(JsonValue value, JsonScope scope)
    {
        if (value.IsObject)
        {
            var members = value.Members.Take(MaxFields + 1).ToList();
            if (members.Count > MaxFields || IsCollection(members))
                VisitCollection(value.Members, scope);
            else
                VisitObject(members, scope.IsRepeated && LabelIn(members) is { } label ? scope.Under(label, numbersAreRows: false) : scope);
        }
        else if (scope is { IsRepeated: true, ColumnNames: null }
            && value.Members.Take(3).ToArray() is [{ Value.IsPlain: true } key, { Value.IsPlain: false } entry])
        {
            Visit(entry.Value, scope.Under(_names.Keys[key.Value.Text], numbersAreRows: false));
        }
        else if (scope.ColumnNames is { } header && value.Members.FirstOrDefault() is { Key: not null, Value.IsPlain: true })
        {
            if (scope.IsRepeated)
                VisitRow([.. value.Members.Select(cell => cell.Value)], header, scope);
        }
        else
        {
            VisitItems(value.Members, scope);
        }
    }

    /// <summary>The type or date in an entry such as <c>{"key": "2027-01-15", "value": [...]}</c>, which counts as its key.</summary>
    private JsonKey? LabelIn(List<JsonMember> members) =>
        members.FindAll(member => member.Value.IsPlain) is [var label] && members.Count > 1
        && ColumnName.WordOf(label.Key) is "key" or "name" or "label" or "title" or "id"
        && _names.Keys[label.Value.Text] is { Number: null } key && (key.Date is not null || key.Type is not null)
            ? key
            : null;

    /// <summary>Whether the keys are the ids of records: they are many or all have digits, and none is the name of a column.</summary>
    private bool IsCollection(List<JsonMember> members)
    {
        var keys = members.Where(member => !member.Value.IsPlain).Select(member => member.Key).ToList();
        var areIds = keys.Count > 1 && keys.TrueForAll(key => key.AsSpan().ContainsAnyInRange('0', '9') && !_names.Keys[key].IsData);
        return (areIds || keys.Count > MaxParts)
            && !keys.Exists(key => !_names.Keys[key].IsData && _names.Names[key].Kind != ColumnKind.Unknown)
            && !members.Exists(member => member.Value.IsPlain && _names.Names[member.Key].IsPrice);
    }

    private void VisitCollection(IEnumerable<JsonMember> members, JsonScope scope)
    {
        var record = new JsonRecord(members.Where(member => member.Value.IsPlain).Take(MaxFields), _names);
        var own = _cells.Read(new Row(0, record.Cells), _names.Columns[record.Header][0], scope.Cells);
        ReadCaptions(record);
        if (!scope.IsRepeated)
            table.Captions.ReadStamp(own.QuoteDate);
        VisitItems(members, scope.Inside(own, hasPrices: false, hasBareDate: false));
    }

    private void VisitItems(IEnumerable<JsonMember> items, JsonScope scope)
    {
        scope = scope with { IsRepeated = true };
        var numbersAreRows = false;
        foreach (var (key, value) in items.Where(item => !item.Value.IsPlain))
        {
            numbersAreRows |= key == "0";
            if (value.IsList && value.Members.FirstOrDefault().Value.IsPlain && JsonColumns.NamesIn(value, _names) is { } header)
                scope = scope with { ColumnNames = header };
            else if (HeadingIn(value) is { } heading)
                scope = scope with { Cells = scope.Cells with { SectionExpiry = heading } };
            else
                Visit(value, scope.Under(_names.Keys[key], numbersAreRows));
        }
    }

    /// <summary>Nasdaq starts each expiry with a record that is empty but for the date.</summary>
    private string? HeadingIn(JsonValue value) =>
        value.IsObject && value.Members.Where(member => !member.Value.IsEmpty).Take(2).ToArray() is [{ Value.IsPlain: true } only]
        && (only.Key.StartsWith("exp", StringComparison.OrdinalIgnoreCase) || value.Members.Any(member => _names.Names[member.Key].IsPrice))
        && ParsedDate.Find(only.Value.Text) is not null
            ? only.Value.Text
            : null;

    private void VisitRow(JsonValue[] cells, string[] header, JsonScope scope)
    {
        if (cells.Length == header.Length)
            VisitObject([.. header.Zip(cells, (key, value) => new JsonMember(key, value))], scope with { ColumnNames = null });
        else
            notes.LeaveOut("with more or fewer values than there are columns", NextLine(), string.Join(", ", cells.Select(it => it.Text)));
    }

    private void VisitObject(List<JsonMember> members, JsonScope scope)
    {
        var columns = JsonColumns.In(members, scope, _names);
        var record = new JsonRecord(members.Where(member => !columns.Exists(column => column.Key == member.Key)), _names);
        var halves = _names.Columns[record.Header];
        var cells = Array.ConvertAll(halves, half => _cells.Read(new Row(0, record.Cells), half, scope.Cells));
        var hasPrices = Array.Exists(halves, half => half.HasPrices);
        if (hasPrices && Array.Exists(cells, quote => quote.NamesAContract))
        {
            AddQuotes(record, halves, cells, scope);

            // Barchart repeats each record's values under "raw".
            VisitChildren(record.Children.FindAll(child => child.Key != "raw"), scope.Aside() with { IsInsideASeries = true });
            return;
        }

        if (!scope.Cells.NamesAContract && !cells[0].NamesAContract && !scope.IsInsideASeries)
            ReadCaptions(record);

        var hasBareDate = halves[0][ColumnKind.QuoteDate] is [var date, ..] && record.Header[date].Split(ColumnPath.Separator)[^1] is
            "date" or "Date" or "DATE";
        var inside = scope.Inside(cells[0], hasPrices, hasBareDate) with { ColumnNames = record.ColumnNames ?? scope.ColumnNames };
        var before = table.Quotes.Count;
        if (columns.Count > 0)
            VisitColumns(columns, inside);
        VisitChildren(record.Children, inside);

        var holdsQuotes = table.Quotes.Count > before;
        if (holdsQuotes && !scope.IsRepeated)
            table.Captions.ReadStamp(cells[0].QuoteDate);
        if (!scope.IsInsideASeries)
            Account(record, cells[0], hasPrices, holdsQuotes, scope);
    }

    /// <summary>Sees that an object that looks like a quote, but is none, does not go unmentioned.</summary>
    private void Account(JsonRecord record, QuoteCells cells, bool hasPrices, bool holdsQuotes, JsonScope scope)
    {
        if (holdsQuotes)
        {
            if (JsonScope.NamesASeries(cells))
                _pathsOfQuotes.Add(scope.Path);
        }
        else if (hasPrices)
        {
            var text = string.Join(", ", record.Header.Zip(record.Cells, (key, cell) => $"{key.Split(ColumnPath.Separator)[0]}: {cell}"));
            _nameless ??= text[..Math.Min(text.Length, 100)];

            // One with a ticker and nothing of an option is the underlying's own quote.
            var isUnderlyings = cells is { Underlying: not null, Type: null, Expiry: "" };
            if (scope.IsRepeated && !isUnderlyings && (NumberParser.IsNumeric(cells.Bid) || NumberParser.IsNumeric(cells.Ask)))
                notes.LeaveOut("with neither an option symbol nor a strike", NextLine(), text);
        }
        else if (scope.IsRepeated && JsonScope.NamesASeries(cells) && record.Header.Length + record.Children.Count > 0)
        {
            if (!_unquoted.TryGetValue(scope.Path, out var quotes))
                _unquoted[scope.Path] = quotes = new QuoteList();
            quotes.Add(Complete(cells, NextLine()));
        }
    }

    private void VisitColumns(List<JsonMember> columns, JsonScope scope)
    {
        scope = scope with { IsRepeated = true, Strikes = null };
        var numbersAreRows = false;
        foreach (var (key, members) in JsonColumns.Rows(columns, _names, name))
            VisitObject(members, scope.Under(_names.Keys[key], numbersAreRows |= key == "0"));
    }

    private void VisitChildren(List<JsonMember> children, JsonScope scope)
    {
        if (children.Count == 0)
            return;

        var lists = children.FindAll(child => child.Value.IsList && child.Value.Members.FirstOrDefault().Value.IsPlain);
        if (lists.Find(list => _names.Names[list.Key].Kind == ColumnKind.Strike) is { Key: not null } strikes)
            scope = scope with { Strikes = strikes };

        // pandas keeps the labels of the rows in a list of their own.
        var index = lists.Find(list => list.Key == "index").Value;
        var numbersAreRows = children.Exists(child => child.Key == "0");
        foreach (var (key, value) in children)
        {
            var meaning = _names.Keys[key];
            var inner = scope.Under(meaning, numbersAreRows) with { Path = meaning.IsData ? scope.Path : $"{scope.Path}/{key}" };
            if (key == "data" && index.IsList && value.IsList && index.Members.Count() == value.Members.Count())
                VisitItems(index.Members.Zip(value.Members, (label, row) => row with { Key = label.Value.Text }), inner);
            else if (!lists.Exists(list => list.Key == key) || meaning.IsData || value.Members.Count() == scope.ColumnNames?.Length)
                Visit(value, inner);
        }
    }

    private void AddQuotes(JsonRecord record, QuoteColumns[] halves, QuoteCells[] quotes, JsonScope scope)
    {
        var columns = halves[0];
        if (columns != _lastColumns)
            table.ReadHeader(record.Header, _lastColumns = columns);
        _found = (_found.Bid || columns.Has(ColumnKind.Bid), _found.Ask || columns.Has(ColumnKind.Ask));
        if (!scope.IsInsideASeries)
            _pathsOfQuotes.Add(scope.Path);

        var line = NextLine();
        foreach (var quote in quotes.Where(quote => quotes.Length == 1 || !quote.IsEmptyHalf))
        {
            if (scope.IsStrikeAKey && quote.Symbol is null && !columns.Has(ColumnKind.Strike))
                notes.Add("took the numbers that the quotes are filed under for their strikes");
            if (scope.IsTickerAKey && quote is { Symbol: null, Root: null, Underlying: null })
                notes.Add("took the names that the quotes are filed under for their tickers");
            if (!scope.IsInsideASeries && quote is { Symbol: null, Root: null, Underlying: null, SectionTicker: null }
                && (_pathWithoutTicker ??= scope.Path) != scope.Path)
            {
                notes.Add("took quotes under different keys for one underlying's; a key is read as a ticker only in capitals");
            }

            table.Quotes.Add(Complete(quote, line));
        }
    }

    private QuoteCells Complete(QuoteCells quote, int line)
    {
        if (quote is not { Symbol: null, Expiry: "", FiledUnder: not "" })
            return quote with { Line = line };

        notes.Add("took the dates that the quotes are filed under for their expiries");
        return quote with { Line = line, Expiry = quote.FiledUnder, FiledUnder = "" };
    }

    private void ReadCaptions(JsonRecord record)
    {
        foreach (var (key, cell) in record.Header.Zip(record.Cells))
        {
            if (cell != "" && _names.Names[key].Kind != ColumnKind.Expiry)
                table.Captions.Read(new Row(0, [$"{key.Split(ColumnPath.Separator)[^1]}: {cell}"]), isBelowHeader: table.Quotes.Count > 0);
        }
    }
}
