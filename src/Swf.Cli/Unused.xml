<!-- The command never orders, compares or enumerates an Either, nor orders or enumerates an Option. Compiled for each type that they hold,
     these members would add a fifth to the native file. The compiler leaves type parameters out of signatures. -->
<linker>
  <assembly fullname="LanguageExt.Core">
    <type fullname="LanguageExt.Either`2">
      <method signature="System.Int32 GetHashCode()" body="remove" />
      <method signature="System.Int32 CompareTo(System.Object)" body="remove" />
      <method signature="System.Int32 CompareTo(LanguageExt.Either`2&lt;,&gt;)" body="remove" />
      <method signature="System.Int32 CompareTo(LanguageExt.EitherRight`1&lt;&gt;)" body="remove" />
      <method signature="System.Int32 CompareTo()" body="remove" />
      <method signature="System.Boolean Equals(System.Object)" body="remove" />
      <method signature="System.Boolean Equals(LanguageExt.Either`2&lt;,&gt;)" body="remove" />
      <method signature="System.Boolean Equals(LanguageExt.EitherRight`1&lt;&gt;)" body="remove" />
      <method signature="System.Boolean Equals()" body="remove" />
      <method signature="System.Collections.Generic.IEnumerator`1&lt;LanguageExt.DataTypes.Serialisation.EitherData`2&lt;,&gt;&gt; GetEnumerator()" body="remove" />
      <method signature="System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator()" body="remove" />
    </type>
    <type fullname="LanguageExt.Option`1">
      <method signature="System.Int32 CompareTo(System.Object)" body="remove" />
      <method signature="System.Int32 CompareTo(LanguageExt.Option`1&lt;&gt;)" body="remove" />
      <method signature="System.Collections.Generic.IEnumerator`1&lt;&gt; GetEnumerator()" body="remove" />
      <method signature="System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator()" body="remove" />
    </type>
  </assembly>
</linker>
